// Which rows of a feature tree are on show.
import type { Feature, FeatureTree, Group } from '../../engine/protocol';

export interface FeatureRow {
  key: string;
  depth: number;
  place: number;
  feature: Feature;
  /** How it hangs on its parent. */
  relation: 'root' | 'mandatory' | 'optional' | 'member';
  open: boolean;
}

export interface GroupRow {
  key: string;
  depth: number;
  rule: string;
}

export const childrenOf = (feature?: Feature) => feature?.groups?.flatMap(({ members }) => members) ?? [];

function ruleOf({ members: { length }, bounds: [least, most] }: Required<Group>): string {
  if (least > most) return `at least ${least}, which cannot be`;
  if (least === most) return least === 1 ? 'exactly one of' : `exactly ${least} of`;
  if (most === length) return least === 0 ? 'any of' : `at least ${least === 1 ? 'one' : least} of`;
  return least === 0 ? `at most ${most === 1 ? 'one' : most} of` : `${least} to ${most} of`;
}

const firstRows = 50;

/** The features that are open at first: the roots, and then whole levels while they fit a screen or two. */
export function firstOpen({ features, roots }: FeatureTree): Set<number> {
  const open = new Set<number>();
  let rows = roots.length;
  for (let level = roots; level.length > 0;) {
    const next = level.flatMap((place) => childrenOf(features[place]));
    rows += next.length;
    if (open.size > 0 && rows > firstRows) break;
    for (const place of level) open.add(place);
    level = next;
  }
  return open;
}

/** The features whose names have a text, and those above them. Children come after their parents. */
export function pathsTo({ features }: FeatureTree, text: string): Set<number> {
  const found = new Set<number>();
  const wanted = text.toLowerCase();
  for (const [place, feature] of Array.from(features.entries()).reverse()) {
    const leads = feature.name.toLowerCase().includes(wanted) || childrenOf(feature).some((child) => found.has(child));
    if (leads) found.add(place);
  }
  return found;
}

/**
 * Lists the rows from the top, and one past the limit if there are more.
 * @param visible says which children of a feature are listed.
 */
export function rowsOf(
  { features, roots }: FeatureTree,
  visible: (place: number, parent?: number) => boolean,
  limit: number,
): (FeatureRow | GroupRow)[] {
  const rows: (FeatureRow | GroupRow)[] = [];
  function add({ members, bounds }: Group, depth: number, parent?: number) {
    const listed = members.filter((place) => visible(place, parent));
    if (bounds && listed.length > 0) {
      rows.push({ key: `group of ${members[0]}`, depth: depth++, rule: ruleOf({ members, bounds }) });
    }
    for (const place of listed) {
      const feature = features[place];
      if (!feature || rows.length > limit) return;
      const relation = parent === undefined ? 'root' : bounds ? 'member' : feature.mandatory ? 'mandatory' : 'optional';
      const open = childrenOf(feature).some((child) => visible(child, place));
      rows.push({ key: `${place}`, depth, place, feature, relation, open });
      for (const group of feature.groups ?? []) add(group, depth + 1, place);
    }
  }
  add({ members: roots }, 0);
  return rows;
}

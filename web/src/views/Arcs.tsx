import { useRef, useState } from 'preact/hooks';
import type { Occurrence } from '../engine/protocol';
import { hueOf } from '../parts/format';
import { rove } from '../parts/rove';
import { useWidth } from '../parts/useWidth';

export const stackActions = { only: '', first: 'push', middle: 'top', last: 'pop', carried: 'carry' };

const letterWidth = 8.5;
const longestLabel = 20;
const narrowColumn = 26;

/** Names lie flat if they fit, and otherwise stand on end. */
function layOut(occurrences: Occurrence[], room: number) {
  const flat = occurrences.map(({ name }) => Math.max(Math.min(name.length, longestLabel) * letterWidth + 18, 40));
  const spare = room - flat.reduce((sum, width) => sum + width, 0);
  const upright = spare < 0 && occurrences.some(({ name }) => name.length > 3);
  const widths = flat.map((width) =>
    spare < 0 ? Math.max(room / flat.length, upright ? narrowColumn : 36) : width + Math.min(spare / flat.length, 52),
  );
  let width = 0;
  const centres = widths.map((own) => (width += own) - own / 2);
  return { upright, widths, centres, width };
}

/** Each occurrence joined to its variable's next. */
function linksOf(occurrences: Occurrence[]) {
  const latest = new Map<number, number>();
  return occurrences.flatMap(({ variable }, to) => {
    const from = latest.get(variable);
    latest.set(variable, to);
    return from === undefined ? [] : [{ variable, from, to }];
  });
}

interface Props {
  label: string;
  occurrences: Occurrence[];
  /** The places of a, b, a and b, from 0. */
  crossing?: number[];
  onReveal?: (occurrence: Occurrence) => void;
}

export function Arcs({ label, occurrences, crossing = [], onReveal }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const { upright, widths, centres, width } = layOut(occurrences, useWidth(frame) - 2);
  const [pointed, setPointed] = useState<number>();
  const lit = pointed === undefined ? undefined : occurrences[pointed]?.variable;

  const [a = 0, b = 0, aAgain = 0, bAgain = 0] = crossing;
  const spans = (link: { variable: number; from: number; to: number }, first: number, last: number) =>
    link.variable === occurrences[first]?.variable && first <= link.from && link.to <= last;
  const arcs = linksOf(occurrences).map((link) => ({
    ...link,
    left: centres[link.from] ?? 0,
    span: (centres[link.to] ?? 0) - (centres[link.from] ?? 0),
    crosses: spans(link, a, aAgain) || spans(link, b, bAgain),
  }));
  // With heights as the square root of the span, arcs meet only if their variables cross.
  const tallest = Math.sqrt(Math.max(0, ...arcs.map(({ span }) => span)));
  const rise = Math.min(5.6, 210 / tallest);
  const base = tallest * rise + 10;

  return (
    <div class="arcs" ref={frame} role="group" aria-label={label}>
      <div style={{ width: `${width}px` }}>
        <svg width={width} height={base + 6} aria-hidden="true">
          {arcs.map(({ variable, to, left, span, crosses }) => (
            <path
              key={to}
              class={`arc tinted ${crosses ? 'crossing' : ''}`}
              data-dim={lit !== undefined && lit !== variable}
              style={hueOf(variable)}
              d={`M${left} ${base}a${span / 2} ${Math.sqrt(span) * rise} 0 0 1 ${span} 0`}
            />
          ))}
          {occurrences.map(({ variable }, i) => (
            <circle
              key={i}
              class={`tinted ${crossing.includes(i) ? 'crossing' : ''}`}
              style={hueOf(variable)}
              cx={centres[i]}
              cy={base}
              r={3.5}
            />
          ))}
        </svg>
        <div class={`occurrences ${upright ? 'upright' : ''}`} onKeyDown={rove}>
          {occurrences.map((occurrence, i) => (
            <button
              key={i}
              class={`bare tinted ${crossing.includes(i) ? 'crossing' : ''}`}
              data-dim={lit !== undefined && lit !== occurrence.variable}
              style={{ ...hueOf(occurrence.variable), width: `${widths[i] ?? 0}px` }}
              tabIndex={i === 0 ? 0 : -1}
              title={`${occurrence.name}: ${occurrence.class} occurrence`}
              onPointerEnter={() => setPointed(i)}
              onPointerLeave={() => setPointed(undefined)}
              onFocus={() => setPointed(i)}
              onBlur={() => setPointed(undefined)}
              onClick={() => onReveal?.(occurrence)}
            >
              <bdi class="name">{occurrence.name}</bdi>
              {!upright && crossing.length === 0 && <small>{stackActions[occurrence.class]}</small>}
            </button>
          ))}
        </div>
      </div>
    </div>
  );
}

import { query } from '../../engine/engine';
import type { Control } from '../../engine/lane';
import type { Model } from '../../engine/protocol';
import type { Subject } from '../subject';

export type Choice = readonly [name: string, value: boolean];

/** What follows from some choices. */
export interface Consequences {
  choices: Choice[];
  satisfiable: boolean;
  /** The value of each variable that has only one. */
  forced: ReadonlyMap<string, boolean>;
  /** Those that had two before the last choice. */
  fresh: Choice[];
}

export const modelOf = (choices: readonly Choice[]): Model => Object.fromEntries(choices);

/** Returns a function that works consequences out. It remembers the last, since most choices add to those before. */
export function solverOf({ source, output }: Subject) {
  let last: Omit<Consequences, 'fresh'> | undefined;
  async function solve(choices: Choice[], control: Control) {
    if (last && JSON.stringify(last.choices) === JSON.stringify(choices)) return last;
    const { satisfiable, always, never } = await query(
      source,
      output,
      { ask: 'forced', assume: modelOf(choices) },
      control,
    );
    const forced = new Map([
      ...always.map((name): Choice => [name, true]),
      ...never.map((name): Choice => [name, false]),
    ]);
    return (last = { choices, satisfiable, forced });
  }
  return async (choices: Choice[], control: Control): Promise<Consequences> => {
    const before = await solve(choices.slice(0, -1), control);
    const now = await solve(choices, control);
    const fresh = Array.from(now.forced).filter(([name]) => !before.forced.has(name) && name !== choices.at(-1)?.[0]);
    return { ...now, fresh };
  };
}

import { query } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Source } from '../engine/protocol';

/** What a view shows: an input that reads well, and one of its outputs. */
export interface Subject {
  source: Source;
  output: number;
}

/** The values that the configurator has set, by name. */
export type Choices = ReadonlyMap<string, boolean>;

/** The shown variables, and the choices among them: an edit may have removed others. */
export async function scopeOf({ source, output }: Subject, choices: Choices, control: Control) {
  const { variables } = await query(source, output, { ask: 'variables' }, control);
  const known = new Set(variables);
  return { variables, assume: Object.fromEntries(Array.from(choices).filter(([name]) => known.has(name))) };
}

import type { Source } from '../engine/protocol';

/** What a view shows: an input that reads well, and one of its outputs. */
export interface Subject {
  source: Source;
  output: number;
}

/** The values that the configurator has set, by the variables' keys. */
export type Choices = ReadonlyMap<string, { name: string; value: boolean }>;

export const assumptions = (choices: Choices) => Array.from(choices, ([key, { value }]) => (value ? key : `-${key}`));

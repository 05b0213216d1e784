// The requests and replies of web/internal/engine.

/** What the engine works on. Equal ids mean equal contents. */
export interface Source {
  id: number;
  files: File[];
  weights?: File;
}

export interface Fault {
  message: string;
  file?: string;
  line?: number;
  column?: number;
  excerpt?: string;
}

export interface Summary {
  format: string;
  variables: number;
  shown: number;
  outputs: string[];
  conjecture: boolean;
  warnings: Fault[];
}

export interface Total {
  count: string;
  type: 'mc' | 'pmc' | 'wmc' | 'pwmc';
  satisfiable: boolean;
}

export interface Occurrence {
  variable: number;
  name: string;
  class: 'only' | 'first' | 'middle' | 'last' | 'carried';
  line?: number;
  column?: number;
}

export interface Orders {
  context_free: boolean;
  repairable: boolean;
  occurrences: number;
  /** Counted from 1. */
  crossing?: { variable: string; occurrence: number }[];
  formula?: string;
  limit: number;
  written?: Occurrence[];
  commuted?: Occurrence[];
  equivalent: boolean;
}

export type Stage = 'plain' | 'extended' | 'pruned' | 'pda' | 'grammar';

export interface Picture {
  size: number;
  dot?: string;
  rules?: string;
  path?: 'context-free' | 'repaired' | 'carrying';
}

/** The stack and the carried variables are given by places on the tape. */
export interface Step {
  state: number;
  stack: number[];
  carried: number[];
}

export interface Run {
  tape: Occurrence[];
  word: string;
  steps: Step[];
  ending: 'accepted' | 'stuck' | 'mismatch';
}

export interface Share {
  key: string;
  name: string;
  share: string;
}

export interface Recipe {
  length: number;
  vars: number;
  shape: string;
  crossings: number;
  seed: number;
}

export type Product = 'models' | 'samples' | 'marginals' | 'cfg' | 'json' | 'nnf' | 'dot';

interface OfOutput {
  output: number;
}

interface OfModels extends OfOutput {
  assume: string[];
}

interface Draw {
  n: number;
  seed: number;
}

/** The fields and the reply of each request that is answered in JSON. */
interface Questions {
  text: [unknown, string | null];
  read: [unknown, Summary];
  count: [unknown, { totals: Total[]; paths: string[] }];
  order: [OfOutput, Orders];
  stage: [OfOutput & { stage: Stage }, Picture];
  run: [OfOutput & { word: string; seed: number }, Run];
  configure: [OfModels, { total: Total; shares: Share[] }];
  sample: [OfModels & Draw, { names: string[]; models: string[] }];
}

export type Ask = keyof Questions;
export type Question<A extends Ask> = { ask: A } & Questions[A][0];
export type Reply<A extends Ask> = Questions[A][1];

export type Download = { ask: 'download'; product: Product; stage?: Stage } & OfOutput & Partial<OfModels & Draw>;

/** The requests that are answered with a file. */
export type FileRequest = Download | { ask: 'generate'; recipe: Recipe };

export interface Job {
  source: Source;
  request: string;
}

/** What a worker sends back. After a fatal fault it is of no further use. */
export type Report<T> = { progress: number } | { reply: T } | { fault: Fault; fatal?: boolean };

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
  features: number;
  event_trees: boolean;
  outputs: string[];
  conjecture: boolean;
  warnings: Fault[];
}

export interface Total {
  count: string;
  type: 'mc' | 'pmc' | 'wmc' | 'pwmc' | 'amc-complex';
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
  name: string;
  share: string;
}

/** A node of a feature model's tree. Any other variable is a root without children. */
export interface Feature {
  name: string;
  shown: boolean;
  mandatory?: true;
  abstract?: true;
  attributes?: string;
  groups?: Group[];
}

/** Children, by their places among the features. Without bounds, each is mandatory or optional. */
export interface Group {
  members: number[];
  bounds?: [least: number, most: number];
}

export interface FeatureTree {
  features: Feature[];
  roots: number[];
}

export interface Forced {
  satisfiable: boolean;
  always: string[];
  never: string[];
}

/** A minimal set of assumptions and constraints that leaves no model. */
export interface Explanation {
  assumed: string[];
  /** A line of "0" stands for the whole file. */
  constraints: { file: string; line: string; text: string }[];
}

/** A part of a drawn fault tree. Its links lead to the ids of others. */
export interface Sheet {
  id: string;
  title: string;
  svg: string;
}

export interface BasicEvent {
  name: string;
  label: string;
}

/** What a report says of a gate, beside its tree. */
export interface Risk {
  probability: string;
  /** Empty if the sets did not fit into the memory. */
  cut_set_count: string;
  cut_sets: { probability: string; events: BasicEvent[] }[];
  relevant: number;
  importance: (BasicEvent & { criticality: string; raw: string; rrw: string })[];
  curve?: string;
  spread?: string;
}

/** A sequence of an event tree, or without an initiating event a consequence. */
export interface Sequence {
  initiating_event?: string;
  name: string;
  label?: string;
  value: string;
}

export interface Recipe {
  length: number;
  vars: number;
  shape: string;
  crossings: number;
  seed: number;
}

interface OfOutput {
  output: number;
}

/** The fields and the reply of each of the page's own requests. */
interface Requests {
  generate: [{ recipe: Recipe }, string];
  text: [unknown, string | null];
  read: [unknown, Summary];
  features: [unknown, FeatureTree];
  count: [unknown, { totals: Total[]; paths: string[] }];
  order: [OfOutput, Orders];
  stage: [OfOutput & { stage: Stage }, Picture];
  dot: [OfOutput & { stage: Stage }, string];
  run: [OfOutput & { word: string; seed: number }, Run];
  relay: [OfOutput & { question: Question }, { reply: Answers | { error: string }; warnings: string[] }];
}

export type Ask = keyof Requests;
export type Request<A extends Ask> = { ask: A } & Requests[A][0];
export type Reply<A extends Ask> = Requests[A][1];

export type Model = Record<string, boolean>;

/** A request of `cfsat ask`, which docs/ask.md describes, or one that the page's engine adds to them. */
export interface Question {
  ask: keyof AnswerTo;
  assume?: Model;
  /** Empty for the whole input, in place of the chosen output. */
  signal?: '';
  labels?: true;
  shares?: true;
  n?: number;
  seed?: number;
  to?: 'csv' | 'cfg' | 'nnf';
}

/** What it replies to each, or as text if the request has `to`. */
interface AnswerTo {
  variables: { variables: string[] };
  count: Total;
  marginals: { marginals: Share[] };
  sample: { models: Model[] };
  models: { models: Model[] };
  grammar: never;
  solve: { status: string };
  why: Explanation;
  sequences: { sequences: Sequence[]; consequences?: Sequence[] };
  report: { html: string };
  forced: Forced;
  sheets: { sheets: Sheet[] };
  risk: Risk;
}

export type Answers<Q extends Question = Question> = Q extends { to: string } ? { text: string } : AnswerTo[Q['ask']];

export interface Job {
  source: Source;
  request: string;
}

/** What a worker sends back. After a fatal fault it is of no further use. */
export type Report<T> = { progress: number } | { reply: T } | { fault: Fault; fatal?: boolean };

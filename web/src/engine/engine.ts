import engineURL from '../../generated/engine.wasm?url';
import { type Control, Failure, faultOf, Lane } from './lane';
import type { Answers, Ask, Job, Question, Reply, Request, Source, Stage } from './protocol';

let compiled: Promise<WebAssembly.Module> | undefined;

/** Not compileStreaming, which needs a server that knows the media type. */
async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(engineURL);
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

function spawnEngine(): Worker {
  const worker = new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });
  (compiled ??= compile()).then(
    (module) => worker.postMessage(module),
    (error: unknown) => {
      compiled = undefined;
      const message = `the engine could not be loaded: ${faultOf(error).message}`;
      worker.dispatchEvent(new ErrorEvent('error', { message }));
    },
  );
  return worker;
}

// Counting, solving and compiling may never end, so each has a worker, and neither holds up what takes linear time.
const reading = new Lane<Job, unknown>(spawnEngine);
const counting = new Lane<Job, unknown>(spawnEngine);
const solving = new Lane<Job, unknown>(spawnEngine);
const compiling = new Lane<Job, unknown>(
  spawnEngine,
  (running, next) => running.source.id === next.source.id && outputOf(running) === outputOf(next),
);
const drawing = new Lane<string, string>(
  () => new Worker(new URL('./graphviz.worker.ts', import.meta.url), { type: 'module' }),
);

function outputOf(job: Job): number {
  return (JSON.parse(job.request) as { output?: number }).output ?? 0;
}

const withoutGrammar: Partial<Record<Question['ask'], Lane<Job, unknown>>> = {
  variables: reading,
  sheets: reading,
  forced: solving,
  why: solving,
};

function laneOf({ ask, stage, question }: { ask: Ask; stage?: Stage; question?: Question }): Lane<Job, unknown> {
  if (question) return withoutGrammar[question.ask] ?? compiling;
  if (ask === 'count') return counting;
  return stage === 'grammar' ? compiling : reading;
}

export function ask<A extends Ask>(source: Source, request: Request<A>, control: Control): Promise<Reply<A>> {
  return laneOf(request).run({ source, request: JSON.stringify(request) }, control) as Promise<Reply<A>>;
}

/** Puts a question to one output. If that takes its grammar, the worker compiles it once. */
export async function query<const Q extends Question>(source: Source, output: number, question: Q, control: Control) {
  const { reply, warnings } = await ask(source, { ask: 'relay', output, question }, control);
  if ('error' in reply) throw new Failure({ message: reply.error });
  return { ...(reply as Answers<Q>), warnings };
}

/** Lays a DOT graph out as SVG. */
export function draw(dot: string, control: Control): Promise<string> {
  return drawing.run(dot, control);
}

export function stop(): void {
  for (const lane of [reading, counting, solving, compiling, drawing]) lane.stop();
}

let sources = 0;

export function sourceOf(files: File[], weights?: File): Source {
  return { id: ++sources, files, weights };
}

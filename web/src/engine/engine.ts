import engineURL from '../../generated/engine.wasm?url';
import { type Control, faultOf, Lane } from './lane';
import type { Ask, FileRequest, Job, Question, Reply, Source, Stage } from './protocol';

export type Bytes = Uint8Array<ArrayBuffer>;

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

// Counting and compiling may never end, so each has a worker, and neither holds up what takes linear time.
const reading = new Lane<Job, Bytes>(spawnEngine);
const counting = new Lane<Job, Bytes>(spawnEngine);
const compiling = new Lane<Job, Bytes>(spawnEngine, (running, next) => running.source.id === next.source.id);
const drawing = new Lane<string, string>(
  () => new Worker(new URL('./graphviz.worker.ts', import.meta.url), { type: 'module' }),
);

interface Request {
  ask: Ask | FileRequest['ask'];
  stage?: Stage;
}

function laneOf({ ask, stage }: Request): Lane<Job, Bytes> {
  if (ask === 'count') return counting;
  if (stage) return stage === 'grammar' ? compiling : reading;
  return ['configure', 'sample', 'download'].includes(ask) ? compiling : reading;
}

function send(source: Source, request: Request, control: Control): Promise<Bytes> {
  return laneOf(request).run({ source, request: JSON.stringify(request) }, control);
}

export async function ask<A extends Ask>(source: Source, question: Question<A>, control: Control = {}) {
  return JSON.parse(new TextDecoder().decode(await send(source, question, control))) as Reply<A>;
}

export function askForFile(source: Source, request: FileRequest, control: Control = {}): Promise<Bytes> {
  return send(source, request, control);
}

/** Lays a DOT graph out as SVG. */
export function draw(dot: string, control: Control): Promise<string> {
  return drawing.run(dot, control);
}

export function stop(): void {
  for (const lane of [reading, counting, compiling, drawing]) lane.stop();
}

let sources = 0;

export function sourceOf(files: File[], weights?: File): Source {
  return { id: ++sources, files, weights };
}

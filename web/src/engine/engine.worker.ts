import '../../generated/wasm_exec.js';
import type { Job, Report } from './protocol';

interface LoadedFile {
  name: string;
  bytes: Uint8Array;
}

// From Go's loader, and from web/wasm.
declare const Go: new () => {
  importObject: WebAssembly.Imports;
  exit: (code: number) => void;
  run: (instance: WebAssembly.Instance) => Promise<void>;
};
declare function cfsatLoad(files: LoadedFile[], weights: LoadedFile | undefined): void;
declare function cfsatAsk(request: string, progress: (share: number) => void, done: (reply: string) => void): void;

const report = (message: Report<unknown>) => postMessage(message);

function die(cause: string): void {
  report({ fault: { message: `${cause}; the cfsat command can take larger inputs than a browser` }, fatal: true });
}

let begin: (module: WebAssembly.Module) => void;
const started = new Promise<WebAssembly.Module>((resolve) => (begin = resolve)).then(async (module) => {
  const go = new Go();
  go.exit = () => die('the engine ran out of memory'); // a panic is a fault, so nothing else ends it
  void go.run(await WebAssembly.instantiate(module, go.importObject));
});

const load = async (file: File) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });

function seldom(tell: (share: number) => void): (share: number) => void {
  let last = performance.now();
  return (share) => {
    if (performance.now() - last < 100) return;
    last = performance.now();
    tell(share);
  };
}

let loaded: number | undefined;

async function work({ source, request }: Job): Promise<void> {
  await started;
  if (loaded !== source.id) {
    cfsatLoad(await Promise.all(source.files.map(load)), source.weights && (await load(source.weights)));
    loaded = source.id;
  }
  cfsatAsk(
    request,
    seldom((progress) => report({ progress })),
    (reply) => report(JSON.parse(reply) as Report<unknown>),
  );
}

onmessage = ({ data }: MessageEvent<Job | WebAssembly.Module>) => {
  if ('request' in data) work(data).catch((error: unknown) => die(`the engine failed (${String(error)})`));
  else begin(data);
};

import type { Fault, Report } from './protocol';

export class Failure extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export class Stopped extends Error {}

export function faultOf(error: unknown): Fault {
  return error instanceof Failure ? error.fault : { message: error instanceof Error ? error.message : String(error) };
}

export interface Control {
  signal?: AbortSignal;
  progress?: (share: number) => void;
}

interface Entry<Job, Reply> extends Control {
  job: Job;
  resolve: (reply: Reply) => void;
  reject: (error: Error) => void;
}

/** How long a job that nobody waits for may go on. Most end sooner than a new worker starts. */
const graceMilliseconds = 250;

/** A worker and the jobs that wait for it. WebAssembly cannot be interrupted, so stopping a job ends the worker. */
export class Lane<Job, Reply> {
  private worker?: Worker;
  private running?: Entry<Job, Reply>;
  private waiting: Entry<Job, Reply>[] = [];

  /** @param prepares tells whether the next job would only have to redo the work of the running one. */
  constructor(
    private readonly spawn: () => Worker,
    private readonly prepares: (running: Job, next: Job) => boolean = () => false,
  ) {}

  run(job: Job, control: Control): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (control.signal?.aborted) throw new Stopped();
      const entry = { ...control, job, resolve, reject };
      control.signal?.addEventListener('abort', () => this.abandon(entry));
      this.waiting.push(entry);
      this.advance();
    });
  }

  stop(): void {
    for (const entry of this.waiting.splice(0)) entry.reject(new Stopped());
    if (this.running) this.end(new Stopped());
  }

  private abandon(entry: Entry<Job, Reply>): void {
    entry.reject(new Stopped());
    this.waiting = this.waiting.filter((other) => other !== entry);
    const running = this.running;
    setTimeout(() => {
      if (running !== this.running || !running?.signal?.aborted) return;
      if (!this.waiting.some((next) => this.prepares(running.job, next.job))) this.end(new Stopped());
    }, graceMilliseconds);
  }

  private advance(): void {
    if (this.running) return;
    this.running = this.waiting.shift();
    if (!this.running) return;
    if (!this.worker) {
      const worker = (this.worker = this.spawn());
      worker.onmessage = ({ data }: MessageEvent<Report<Reply>>) => this.receive(data);
      worker.onerror = ({ message }) => this.end(new Error(message || 'a part of the page could not be loaded'));
    }
    this.worker.postMessage(this.running.job);
  }

  private receive(report: Report<Reply>): void {
    if ('progress' in report) {
      this.running?.progress?.(report.progress);
    } else if ('fault' in report && report.fatal) {
      this.end(new Failure(report.fault));
    } else {
      if ('reply' in report) this.running?.resolve(report.reply);
      else this.running?.reject(new Failure(report.fault));
      this.running = undefined;
      this.advance();
    }
  }

  private end(cause: Error): void {
    if (this.worker) {
      this.worker.onmessage = this.worker.onerror = null;
      this.worker.terminate();
    }
    this.running?.reject(cause);
    this.worker = this.running = undefined;
    this.advance();
  }
}

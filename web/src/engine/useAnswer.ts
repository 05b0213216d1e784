import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { ask } from './engine';
import { type Control, faultOf, Stopped } from './lane';
import type { Ask, Fault, Reply, Request, Source } from './protocol';

export type Work<T> = (control: Control) => Promise<T>;

export interface Answer<T> {
  /** While pending, the answer to the question before. */
  value?: T;
  pending: boolean;
  progress?: number;
  fault?: Fault;
  stopped?: boolean;
  retry: () => void;
}

/** Runs work whenever it changes, and abandons the work before. */
export function useWork<T>(work: Work<T> | undefined): Answer<T> {
  const [retries, setRetries] = useState(0);
  const attempt = useMemo(() => work && { work, retries }, [work, retries]);
  const [outcome, setOutcome] = useState<Partial<Answer<T>> & { of?: typeof attempt }>({});

  useLayoutEffect(() => {
    if (!attempt) return;
    const controller = new AbortController();
    const note = (news: Partial<Answer<T>>) => {
      if (!controller.signal.aborted) setOutcome(({ value }) => ({ value, ...news, of: attempt }));
    };
    attempt.work({ signal: controller.signal, progress: (progress) => note({ progress, pending: true }) }).then(
      (value) => note({ value }),
      (error: unknown) =>
        note({ value: undefined, ...(error instanceof Stopped ? { stopped: true } : { fault: faultOf(error) }) }),
    );
    return () => controller.abort();
  }, [attempt]);

  const retry = () => setRetries(retries + 1);
  if (!attempt) return { pending: false, retry };
  return outcome.of === attempt
    ? { pending: false, ...outcome, retry }
    : { value: outcome.value, pending: true, retry };
}

export function useAnswer<A extends Ask>(source: Source | undefined, request: Request<A>): Answer<Reply<A>> {
  const text = JSON.stringify(request); // equal requests are asked once
  return useWork(
    useMemo(
      () => source && ((control: Control) => ask(source, JSON.parse(text) as Request<A>, control)),
      [source, text],
    ),
  );
}

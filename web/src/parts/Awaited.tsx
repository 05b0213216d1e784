import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { stop } from '../engine/engine';
import type { Answer } from '../engine/useAnswer';
import { typedName } from '../input/draft';
import { Icon } from './Icon';

const patienceMilliseconds = 400;

/** Shows nothing at first, since most work ends before anyone could read that it has begun. */
function Busy({ doing, progress = 0 }: { doing: string; progress?: number }) {
  const [seconds, setSeconds] = useState<number>();
  useLayoutEffect(() => {
    const began = performance.now();
    const timer = setInterval(() => setSeconds(Math.floor((performance.now() - began) / 1000)), patienceMilliseconds);
    return () => clearInterval(timer);
  }, []);
  if (seconds === undefined) return <progress hidden />;
  return (
    <div class="busy">
      <span role="status">{doing}…</span>
      {progress < 0.01 ? <progress aria-label={doing} /> : <progress aria-label={doing} value={progress} />}
      <span class="hint">{seconds} s</span>
      <button class="danger" aria-keyshortcuts="Escape" onClick={stop}>
        <Icon name="stop" /> Stop
      </button>
    </div>
  );
}

interface Props<T> {
  answer: Answer<T>;
  doing: string;
  children?: (value: T) => ComponentChildren;
}

/** An answer, or why there is none. The one before stays, faded, while the next is worked out. */
export function Awaited<T>({ answer, doing, children }: Props<T>) {
  const { value, pending, progress, fault, stopped, retry } = answer;
  return (
    <>
      {pending && <Busy doing={doing} progress={progress} />}
      {stopped && (
        <div class="busy">
          <span role="status">Stopped.</span>
          <button onClick={retry}>
            <Icon name="play" /> Run again
          </button>
        </div>
      )}
      {fault && (
        <p class="notice bad" role="alert">
          {fault.file && fault.file !== typedName && `${fault.file}: `}
          {fault.message}
        </p>
      )}
      {children && value !== undefined && (
        <div class="awaited" aria-busy={pending}>
          {children(value)}
        </div>
      )}
    </>
  );
}

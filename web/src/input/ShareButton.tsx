import { useLayoutEffect, useState } from 'preact/hooks';
import { CopyButton } from '../parts/CopyButton';
import { fragmentOf, type Linked } from './link';

/** Browsers refuse to rewrite the address at the pace of typing. */
const pauseMilliseconds = 350;

/** Keeps the address a link to the input, and offers to copy it. */
export function ShareButton({ draft, view, output }: Linked) {
  const [fits, setFits] = useState(true);
  useLayoutEffect(() => {
    let current = true;
    const update = async () => {
      const fragment = await fragmentOf({ draft, view, output });
      if (!current) return;
      history.replaceState(null, '', location.pathname + location.search + (fragment ?? ''));
      setFits(fragment !== undefined);
    };
    const timer = setTimeout(() => void update(), pauseMilliseconds);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [draft, view, output]);

  if (!fits) return <span class="hint">This input does not fit in a link</span>;
  const link = async () => new URL((await fragmentOf({ draft, view, output })) ?? '', location.href).href;
  return <CopyButton icon="link" label="Copy link" text={link} />;
}

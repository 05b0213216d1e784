import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { ask } from '../engine/engine';
import type { Control } from '../engine/lane';
import { useWork } from '../engine/useAnswer';
import { type Draft, sourceOfDraft } from './draft';
import type { Mark } from './Editor';

const pauseMilliseconds = 120;

/** Has the engine read the draft whenever typing pauses. */
export function useReading(draft: Draft) {
  const [settled, setSettled] = useState(draft);
  useLayoutEffect(() => {
    const timer = setTimeout(() => setSettled(draft), pauseMilliseconds);
    return () => clearTimeout(timer);
  }, [draft]);

  const reading = useWork(
    useMemo(() => {
      const source = sourceOfDraft(settled);
      return source && (async (control: Control) => ({ source, summary: await ask(source, { ask: 'read' }, control) }));
    }, [settled]),
  );
  const { value, fault } = reading;
  const pending = reading.pending || settled !== draft;

  // Half-typed formulas are faulty most of the time, and the views should not flicker with them.
  const lastGood = useRef(value);
  if (value ?? !(fault ?? pending)) lastGood.current = value;

  const marks = useMemo(
    (): Mark[] =>
      fault
        ? [{ ...fault, severity: 'error' }]
        : (value?.summary.warnings ?? []).map((warning) => ({ ...warning, severity: 'warning' })),
    [value, fault],
  );
  return { reading: { ...reading, pending }, lastGood: lastGood.current, marks };
}

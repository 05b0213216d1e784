import { useCallback, useMemo } from 'preact/hooks';
import { query } from '../../engine/engine';
import type { Control } from '../../engine/lane';
import type { Question } from '../../engine/protocol';
import { useWork } from '../../engine/useAnswer';
import { Awaited } from '../../parts/Awaited';
import { Icon } from '../../parts/Icon';
import { useDownload } from '../../parts/useDownload';
import { Applied } from '../Applied';
import { type Choices, scopeOf, type Subject } from '../subject';
import { Findings, Sequences } from './Findings';
import { Sheets } from './Sheets';

interface Props extends Subject {
  choices: Choices;
  eventTrees: boolean;
}

/** One top gate as the command's report has it, under the configurator's choices. */
export function FaultTree({ source, output, choices, eventTrees }: Props) {
  const asking = useCallback(
    <const Q extends Question>(question: Q) =>
      async (control: Control) => {
        const { assume } = await scopeOf({ source, output }, choices, control);
        return { assume, ...(await query(source, output, { ...question, assume }, control)) };
      },
    [source, output, choices],
  );
  const drawn = useWork(useMemo(() => asking({ ask: 'sheets' }), [asking]));
  const risk = useWork(useMemo(() => asking({ ask: 'risk' }), [asking]));
  const sequences = useWork(
    useMemo(
      () => (eventTrees ? asking({ ask: 'sequences', signal: '', labels: true }) : undefined),
      [asking, eventTrees],
    ),
  );
  const [downloading, download] = useDownload(source);
  const report = async (control: Control) => (await asking({ ask: 'report', signal: '' })(control)).html;

  return (
    <>
      <Applied assume={drawn.value?.assume} />
      <Awaited answer={downloading} doing="Writing" />
      <Awaited answer={drawn} doing="Drawing">
        {({ sheets }) => (
          <Sheets key={output} sheets={sheets}>
            <button onClick={() => download('report.html', report)}>
              <Icon name="download" /> Report
            </button>
          </Sheets>
        )}
      </Awaited>
      {!drawn.fault && (
        <Awaited answer={risk} doing="Analysing">
          {(value) => <Findings {...value} />}
        </Awaited>
      )}
      <Awaited answer={sequences} doing="Quantifying the sequences">
        {({ sequences, consequences = [] }) => <Sequences rows={[...consequences, ...sequences]} />}
      </Awaited>
    </>
  );
}

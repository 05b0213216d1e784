import { useCallback } from 'preact/hooks';
import { query } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Reply, Source, Summary, Total } from '../engine/protocol';
import { useWork } from '../engine/useAnswer';
import { Awaited } from '../parts/Awaited';
import { CopyButton } from '../parts/CopyButton';
import { Figure, isShortened } from '../parts/Figure';
import { isWeighted, plural } from '../parts/format';

const formats: Partial<Record<string, string>> = {
  text: 'text',
  grammar: 'stored grammar',
  bench: 'ISCAS circuit',
  opsa: 'Open-PSA',
  featureide: 'FeatureIDE',
};

function meaningOf(total: Total, summary: Summary): string {
  if (!total.satisfiable) return 'models: the formula is unsatisfiable';
  if (isWeighted(total)) return summary.format === 'opsa' ? 'is the probability' : 'is the weight of all models';
  const noun = `${total.type === 'pmc' ? 'projected ' : ''}${total.count === '1' ? 'model' : 'models'}`;
  return isShortened(total) ? `${noun}, in ${plural(total.count.length, 'digit')}` : noun;
}

function Conjecture({ source }: { source: Source }) {
  const answer = useWork(useCallback((control: Control) => query(source, 0, { ask: 'solve' }, control), [source]));
  return (
    <Awaited answer={answer} doing="Solving">
      {({ status }) => status}
    </Awaited>
  );
}

interface Props {
  source: Source;
  counts: Reply<'count'>;
  summary: Summary;
  output: number;
  onOutput: (output: number) => void;
}

export function Count({ source, counts: { totals, paths }, summary, output, onOutput }: Props) {
  const total = totals[output];
  if (!total) return null;
  return (
    <>
      <p class="headline" role="status" aria-label="Count">
        <Figure total={total} /> <span class="meaning">{meaningOf(total, summary)}</span>
      </p>
      {isShortened(total) && (
        <div class="digits">
          <code tabIndex={0} aria-label="All digits">
            {total.count}
          </code>
          <CopyButton icon="copy" label="Copy" text={() => total.count} />
        </div>
      )}
      {totals.length > 1 && (
        <div class="outputs" role="radiogroup" aria-label="Output">
          {totals.map((total, i) => (
            <label key={i}>
              <input type="radio" name="output" checked={i === output} onChange={() => onOutput(i)} />
              <bdi class="name">{summary.outputs[i]}</bdi>
              <Figure total={total} />
            </label>
          ))}
        </div>
      )}
      <dl class="facts">
        <div>
          <dt>Variables</dt>
          <dd>
            {summary.variables.toLocaleString('en')}
            {summary.shown < summary.variables && `, ${summary.shown.toLocaleString('en')} shown`}
          </dd>
        </div>
        <div>
          <dt>Read as</dt>
          <dd>{formats[summary.format] ?? summary.format.toUpperCase()}</dd>
        </div>
        {paths.length > 0 && (
          <div>
            <dt>Path</dt>
            <dd>{paths.join(', ')}</dd>
          </div>
        )}
        {summary.conjecture && (
          <div>
            <dt>Conjecture</dt>
            <dd>
              <Conjecture source={source} />
            </dd>
          </div>
        )}
      </dl>
    </>
  );
}

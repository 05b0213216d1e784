import { useCallback, useState } from 'preact/hooks';
import { query } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Model, Question } from '../engine/protocol';
import { useWork } from '../engine/useAnswer';
import { Awaited } from '../parts/Awaited';
import { plural } from '../parts/format';
import { Icon } from '../parts/Icon';
import { useDownload } from '../parts/useDownload';
import { Applied } from './Applied';
import { type Choices, scopeOf, type Subject } from './subject';

const shownSamples = 10;
const shownVariables = 200;

const downloadsOf = (n: number, seed: number) =>
  [
    ['Samples', 'samples.csv', { ask: 'sample', to: 'csv', n, seed }],
    ['All models', 'models.csv', { ask: 'models', to: 'csv' }],
    ['Counts and shares', 'marginals.csv', { ask: 'marginals', to: 'csv' }],
    ['Grammar', 'grammar.cfg', { ask: 'grammar', to: 'cfg' }],
    ['d-DNNF', 'grammar.nnf', { ask: 'grammar', to: 'nnf' }],
  ] satisfies [title: string, file: string, Question][];

export function Samples({ source, output, choices }: Subject & { choices: Choices }) {
  const [seed, setSeed] = useState(1);
  const [n, setN] = useState(100);
  const shown = Math.min(n, shownSamples);
  const answer = useWork(
    useCallback(
      async (control: Control) => {
        const { variables, assume } = await scopeOf({ source, output }, choices, control);
        const { satisfiable } = await query(source, output, { ask: 'count', assume }, control);
        if (!satisfiable) return { variables, assume, models: [], warnings: [] };
        return {
          variables,
          assume,
          ...(await query(source, output, { ask: 'sample', n: shown, seed, assume }, control)),
        };
      },
      [source, output, choices, shown, seed],
    ),
  );

  const [downloading, download] = useDownload(source);
  const write = (question: Question & { to: string }) => async (control: Control) => {
    const { assume } = await scopeOf({ source, output }, choices, control);
    return (await query(source, output, { ...question, assume }, control)).text;
  };

  return (
    <div class="beside">
      <div>
        <div class="toolbar">
          <label>
            Samples{' '}
            <input
              type="number"
              required
              min={1}
              max={1e6}
              defaultValue={n}
              onChange={({ currentTarget }) => {
                if (currentTarget.reportValidity()) setN(currentTarget.valueAsNumber);
              }}
            />
          </label>
          <button onClick={() => setSeed(seed + 1)}>
            <Icon name="dice" /> Draw again
          </button>
        </div>
        <p class="hint about">
          Models are drawn uniformly, or in proportion to their weights, with seed {seed}.
          {n > shownSamples && ` These are the first ${shownSamples}.`}
        </p>
        <Applied assume={answer.value?.assume} />
        <Awaited answer={answer} doing="Compiling">
          {(samples) => <Table {...samples} />}
        </Awaited>
      </div>
      <div class="downloads" role="group" aria-label="Downloads">
        {downloadsOf(n, seed).map(([title, file, question]) => (
          <button key={file} onClick={() => download(file, write(question))}>
            <Icon name="download" /> {title} <span class="hint">{file}</span>
          </button>
        ))}
        <Awaited answer={downloading} doing="Writing" />
      </div>
    </div>
  );
}

function Table({ variables: names, models, warnings }: { variables: string[]; models: Model[]; warnings: string[] }) {
  if (models.length === 0) return <p class="notice">There is no model to draw.</p>;
  return (
    <>
      {warnings.map((warning) => (
        <p key={warning} class="notice warn">
          {warning}
        </p>
      ))}
      <div class="samples" tabIndex={0} role="region" aria-label="Sampled models">
        <table>
          <thead>
            <tr>
              <th scope="col">Variable</th>
              {models.map((_, i) => (
                <th key={i} scope="col">
                  {i + 1}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {names.slice(0, shownVariables).map((name, v) => (
              <tr key={v}>
                <th scope="row" title={name}>
                  <bdi class="name">{name}</bdi>
                </th>
                {models.map((model, i) => (
                  <td key={i}>
                    <span data-bit={Number(model[name])}>{Number(model[name])}</span>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {names.length > shownVariables && (
        <p class="hint about">The download has {plural(names.length - shownVariables, 'more variable')}.</p>
      )}
    </>
  );
}

import { useState } from 'preact/hooks';
import type { Product, Reply } from '../engine/protocol';
import { useAnswer } from '../engine/useAnswer';
import { Awaited } from '../parts/Awaited';
import { plural } from '../parts/format';
import { Icon } from '../parts/Icon';
import { useDownload } from '../parts/useDownload';
import { assumptions, type Choices, type Subject } from './subject';

const shownSamples = 10;
const shownVariables = 200;

const downloads: [Product, file: string, title: string][] = [
  ['samples', 'samples.csv', 'Samples'],
  ['models', 'models.csv', 'All models'],
  ['marginals', 'marginals.csv', 'Counts and shares'],
  ['cfg', 'grammar.cfg', 'Grammar'],
  ['json', 'grammar.json', 'Grammar as JSON'],
  ['nnf', 'grammar.nnf', 'd-DNNF'],
];

export function Samples({ source, output, choices }: Subject & { choices: Choices }) {
  const [seed, setSeed] = useState(1);
  const [n, setN] = useState(100);
  const question = { output, assume: assumptions(choices), seed };
  const answer = useAnswer(source, { ask: 'sample', ...question, n: Math.min(n, shownSamples) });
  const [downloading, download] = useDownload(source);
  const applied = Array.from(choices).filter(([, { name }]) => answer.value?.names.includes(name));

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
          <span class="hint">Seed {seed}</span>
        </div>
        <p class="hint about">
          Models are drawn uniformly, or in proportion to their weights.
          {n > shownSamples && ` These are the first ${shownSamples}.`}
        </p>
        {applied.length > 0 && (
          <p class="chosen">
            <span class="hint">With your choices</span>
            {applied.map(([key, { name, value }]) => (
              <span key={key} class="chip">
                <Icon name={value ? 'tick' : 'cross'} />
                <bdi class="name">{name}</bdi>
              </span>
            ))}
          </p>
        )}
        <Awaited answer={answer} doing="Compiling">
          {(samples) => <Table {...samples} />}
        </Awaited>
      </div>
      <div class="downloads" role="group" aria-label="Downloads">
        {downloads.map(([product, file, title]) => (
          <button key={product} onClick={() => download(file, { product, ...question, n })}>
            <Icon name="download" /> {title} <span class="hint">{file}</span>
          </button>
        ))}
        <Awaited answer={downloading} doing="Writing" />
      </div>
    </div>
  );
}

function Table({ names, models }: Reply<'sample'>) {
  if (models.length === 0) return <p class="notice">There is no model to draw.</p>;
  return (
    <>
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
                    <span data-bit={model[v]}>{model[v]}</span>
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

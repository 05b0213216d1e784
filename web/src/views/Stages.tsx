import { useCallback } from 'preact/hooks';
import { ask } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Picture, Stage } from '../engine/protocol';
import { useWork } from '../engine/useAnswer';
import { Awaited } from '../parts/Awaited';
import { Drawing } from '../parts/Drawing';
import { plural } from '../parts/format';
import { Icon } from '../parts/Icon';
import { useDownload } from '../parts/useDownload';
import type { Subject } from './subject';

const stages: Record<Stage, { short: string; title: string; about: string }> = {
  plain: {
    short: 'Plain',
    title: 'Plain automaton',
    about: 'It reads a bit for each occurrence, as if all were different variables. V accepts and F rejects.',
  },
  extended: {
    short: 'Extended',
    title: 'Extended automaton',
    about: 'Once a gate is decided, states only wait. Paths that wait for the same thing have become one.',
  },
  pruned: { short: 'Pruned', title: 'Pruned automaton', about: 'The states that cannot reach V are gone.' },
  pda: {
    short: 'Pushdown',
    title: 'Pushdown automaton',
    about: 'A variable’s first occurrence pushes its bit, a middle one compares with the top, and the last pops it.',
  },
  grammar: {
    short: 'Grammar',
    title: 'Grammar',
    about: 'Its words are the models. A choice between rules adds, and a rule multiplies.',
  },
};

export function StageDrawing({ stage, picture, trail }: { stage: Stage; picture: Picture; trail?: number[] }) {
  const size = plural(picture.size, stage === 'grammar' ? 'rule' : 'state');
  if (picture.size === 0) return <p class="notice">There is nothing to draw: no word is accepted.</p>;
  if (!picture.dot) return <p class="notice">Too large to draw: a picture of these {size} could not be read.</p>;
  return <Drawing dot={picture.dot} name={stage} label={`${stages[stage].title} of ${size}`} trail={trail} />;
}

export const arrangements = {
  'context-free': '',
  repaired: 'The occurrences are in the repaired order.',
  carrying: 'Variables that cross are carried beside the stack.',
};

interface Props extends Subject {
  stage: Stage;
  onStage: (stage: Stage) => void;
}

export function Stages({ source, output, stage, onStage }: Props) {
  const answer = useWork(
    useCallback(
      async (control: Control) => ({ stage, picture: await ask(source, { ask: 'stage', output, stage }, control) }),
      [source, output, stage],
    ),
  );
  const [downloading, download] = useDownload(source);
  return (
    <>
      <div class="pipeline" role="radiogroup" aria-label="Stage">
        {(Object.keys(stages) as Stage[]).map((name) => (
          <label key={name}>
            <input type="radio" name="stage" checked={name === stage} onChange={() => onStage(name)} />
            {stages[name].short}
          </label>
        ))}
      </div>
      <Awaited answer={answer} doing="Building">
        {({ stage, picture }) => (
          <>
            <div class="caption">
              <p class="lead">
                <strong class="badge">{plural(picture.size, stage === 'grammar' ? 'rule' : 'state')}</strong>{' '}
                {stages[stage].about}{' '}
                {picture.path && (stage === 'pda' || picture.path === 'repaired') && arrangements[picture.path]}
              </p>
              <button
                aria-label="Download DOT"
                onClick={() =>
                  download(`${stage}.dot`, (control) => ask(source, { ask: 'dot', output, stage }, control))
                }
              >
                <Icon name="download" /> DOT
              </button>
            </div>
            <Awaited answer={downloading} doing="Writing" />
            <div class={picture.rules ? 'beside' : ''}>
              <div>
                <StageDrawing stage={stage} picture={picture} />
              </div>
              {picture.rules && (
                <pre class="rules" tabIndex={0} aria-label="Rules">
                  {picture.rules.split(/(\s+)/).map((word, i) => (i % 2 ? word : <span key={i}>{word}</span>))}
                </pre>
              )}
            </div>
          </>
        )}
      </Awaited>
    </>
  );
}

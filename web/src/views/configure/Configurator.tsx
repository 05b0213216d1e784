import { useCallback, useMemo, useState } from 'preact/hooks';
import { query } from '../../engine/engine';
import type { Control } from '../../engine/lane';
import type { FeatureTree, Total } from '../../engine/protocol';
import { useAnswer, useWork } from '../../engine/useAnswer';
import type { Place } from '../../input/Editor';
import { Awaited } from '../../parts/Awaited';
import { CopyButton } from '../../parts/CopyButton';
import { Figure, isShortened } from '../../parts/Figure';
import { isWeighted, plural } from '../../parts/format';
import { type Choices, scopeOf, type Subject } from '../subject';
import { solverOf } from './consequences';
import { firstOpen, pathsTo, rowsOf } from './outline';
import { Reasons } from './Reasons';
import { Row } from './Row';
import { Summary } from './Summary';

const rowsAtATime = 120;

interface Props extends Subject {
  choices: Choices;
  onChoices: (choices: Choices) => void;
  onReveal: (place: Place) => void;
}

export function Configurator(props: Props) {
  return (
    <Awaited answer={useAnswer(props.source, { ask: 'features' })} doing="Reading">
      {(tree) => <Choosing tree={tree} {...props} />}
    </Awaited>
  );
}

/** The solver and the count work side by side, so a model that is too hard to count can still be configured. */
function useAnswers({ source, output }: Subject, choices: Choices) {
  const solve = useMemo(() => solverOf({ source, output }), [source, output]);
  const solved = useWork(
    useCallback(
      async (control: Control) => {
        const { assume } = await scopeOf({ source, output }, choices, control);
        const inScope = Array.from(choices).filter(([name]) => Object.hasOwn(assume, name));
        return { source, output, ...(await solve(inScope, control)) };
      },
      [source, output, choices, solve],
    ),
  );
  const counted = useWork(
    useCallback(
      async (control: Control) => {
        const { assume } = await scopeOf({ source, output }, choices, control);
        const total = await query(source, output, { ask: 'count', assume }, control);
        const { marginals } = await query(source, output, { ask: 'marginals', shares: true, assume }, control);
        const shares = new Map(total.satisfiable ? marginals.map(({ name, share }) => [name, share]) : []);
        return { total, shares, chosen: Object.keys(assume).length };
      },
      [source, output, choices],
    ),
  );
  return { solved, counted };
}

function Remaining({ total, chosen }: { total: Total; chosen: number }) {
  return (
    <>
      <p role="status" aria-label="Remaining">
        <Figure total={total} /> {isWeighted(total) ? 'in weight' : total.count === '1' ? 'model' : 'models'}
        {chosen > 0 && ` after ${plural(chosen, 'choice')}`}
      </p>
      {isShortened(total) && <CopyButton icon="copy" label="All digits" text={() => total.count} />}
    </>
  );
}

function Choosing({ tree, choices, onChoices, onReveal, ...subject }: Props & { tree: FeatureTree }) {
  const { solved, counted } = useAnswers(subject, choices);
  const [filter, setFilter] = useState('');
  const [limit, setLimit] = useState(rowsAtATime);
  const [asked, setAsked] = useState<string>();
  // By name, so that an edit of the model leaves the tree as the user has it.
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());

  const isTree = tree.roots.length < tree.features.length;
  const noun = isTree ? 'feature' : 'variable';
  const openAtFirst = useMemo(() => firstOpen(tree), [tree]);
  const found = useMemo(() => (filter === '' ? undefined : pathsTo(tree, filter)), [tree, filter]);
  const isOpen = (place: number) => toggled.get(tree.features[place]?.name ?? '') ?? openAtFirst.has(place);
  const rows = rowsOf(tree, (place, parent) => found?.has(place) ?? (parent === undefined || isOpen(parent)), limit);

  function choose(name: string, value?: boolean) {
    const next = new Map(choices);
    next.delete(name); // so that it comes last
    onChoices(value === undefined ? next : next.set(name, value));
  }

  function explain(name: string) {
    if (!rows.slice(0, limit).some((row) => 'feature' in row && row.feature.name === name)) setFilter(name);
    setAsked(name);
  }

  const consequences = solved.value;
  const explaining = consequences && { ...consequences, onTakeBack: choose, onReveal };
  const forcedOf = (name: string) =>
    consequences?.choices.some(([chosen]) => chosen === name) ? undefined : consequences?.forced.get(name);

  return (
    <>
      <div class="remaining">
        <div class="total">
          <Awaited answer={counted} doing="Counting">
            {(value) => <Remaining {...value} />}
          </Awaited>
        </div>
        <input
          type="search"
          aria-label={`Find a ${noun}`}
          placeholder={`Find a ${noun}`}
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
        <button aria-disabled={choices.size === 0} onClick={() => onChoices(new Map())}>
          Clear
        </button>
      </div>
      <p class="hint about">
        A bar is the share of the {counted.value && isWeighted(counted.value.total) ? 'weight' : 'models'} in which its{' '}
        {noun} is true.
        {isTree && ' A filled dot marks a mandatory feature, a ring an optional one, and italics an abstract one.'}
      </p>
      <div class="beside">
        <div data-outdated={counted.pending}>
          <ul class={isTree ? 'variables tree' : 'variables list'}>
            {rows.slice(0, limit).map((row) => {
              if ('rule' in row) {
                return (
                  <li key={row.key} class="rule" aria-level={row.depth + 1} style={{ '--depth': row.depth }}>
                    {row.rule}
                  </li>
                );
              }
              const { name } = row.feature;
              const forced = forcedOf(name);
              return (
                <Row
                  key={row.key}
                  row={row}
                  share={counted.value?.shares.get(name)}
                  chosen={choices.get(name)}
                  forced={forced}
                  onChoose={(value) => choose(name, value)}
                  onToggle={found ? undefined : () => setToggled(new Map(toggled).set(name, !row.open))}
                  onExplain={() => setAsked(asked === name ? undefined : name)}
                >
                  {asked === name && forced !== undefined && explaining && (
                    <Reasons {...explaining} against={[name, !forced]}>
                      <bdi class="name">{name}</bdi> cannot be {String(!forced)} while all of these hold:
                    </Reasons>
                  )}
                </Row>
              );
            })}
          </ul>
          {rows.length === 0 && <p class="notice">No {noun} matches.</p>}
          {rows.length > limit && (
            <button class="more" onClick={() => setLimit(limit + rowsAtATime)}>
              Show more of the {plural(tree.features.length, noun)}
            </button>
          )}
        </div>
        <div class="summary">
          <Awaited answer={solved} doing="Solving">
            {(value) => explaining && <Summary {...explaining} consequences={value} noun={noun} onExplain={explain} />}
          </Awaited>
        </div>
      </div>
    </>
  );
}

import { useCallback, useState } from 'preact/hooks';
import { query } from '../engine/engine';
import type { Control } from '../engine/lane';
import type { Share, Total } from '../engine/protocol';
import { useWork } from '../engine/useAnswer';
import { Awaited } from '../parts/Awaited';
import { CopyButton } from '../parts/CopyButton';
import { Figure, isShortened } from '../parts/Figure';
import { isWeighted, percent, plural } from '../parts/format';
import { Icon } from '../parts/Icon';
import { type Choices, scopeOf, type Subject } from './subject';

const rowsAtATime = 120;

interface Props extends Subject {
  choices: Choices;
  onChoices: (choices: Choices) => void;
}

export function Configurator({ source, output, choices, onChoices }: Props) {
  const answer = useWork(
    useCallback(
      async (control: Control) => {
        const { assume } = await scopeOf({ source, output }, choices, control);
        const total = await query(source, output, { ask: 'count', assume }, control);
        const { marginals } = await query(source, output, { ask: 'marginals', shares: true, assume }, control);
        return { total, shares: marginals, chosen: Object.keys(assume).length };
      },
      [source, output, choices],
    ),
  );
  const [filter, setFilter] = useState('');
  const [limit, setLimit] = useState(rowsAtATime);

  function choose(name: string, value: boolean | undefined) {
    const next = new Map(choices);
    if (value === undefined) next.delete(name);
    else next.set(name, value);
    onChoices(next);
  }

  const clear = (
    <button aria-disabled={choices.size === 0} onClick={() => onChoices(new Map())}>
      Clear
    </button>
  );

  return (
    <>
      <Awaited answer={answer} doing="Compiling">
        {({ total, shares, chosen }) => {
          const matching = shares.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
          return (
            <>
              <div class="remaining">
                <p role="status" aria-label="Remaining">
                  <Figure total={total} /> {isWeighted(total) ? 'in weight' : total.count === '1' ? 'model' : 'models'}
                  {chosen > 0 && ` after ${plural(chosen, 'choice')}`}
                </p>
                {isShortened(total) && <CopyButton icon="copy" label="All digits" text={() => total.count} />}
                <input
                  type="search"
                  aria-label="Find a variable"
                  placeholder="Find a variable"
                  value={filter}
                  onInput={({ currentTarget }) => setFilter(currentTarget.value)}
                />
                {clear}
              </div>
              <p class={total.satisfiable ? 'hint about' : 'about conflict'}>
                {total.satisfiable
                  ? `A bar is the share of the ${isWeighted(total) ? 'weight' : 'models'} in which its variable is true.`
                  : chosen > 0
                    ? 'No model has all of these values. Take a choice back.'
                    : 'The formula has no model.'}
              </p>
              <ul class="variables">
                {matching.slice(0, limit).map((row) => (
                  <Variable
                    key={row.name}
                    row={row}
                    total={total}
                    value={choices.get(row.name)}
                    onChoose={(value) => choose(row.name, value)}
                  />
                ))}
              </ul>
              {matching.length === 0 && <p class="notice">No variable matches.</p>}
              {matching.length > limit && (
                <button class="more" onClick={() => setLimit(limit + rowsAtATime)}>
                  Show more of the {plural(matching.length, 'variable')}
                </button>
              )}
            </>
          );
        }}
      </Awaited>
      {answer.fault && choices.size > 0 && clear}
    </>
  );
}

const settings = [
  { value: false, label: 'false', icon: 'cross' },
  { value: undefined, label: 'open', icon: 'dash' },
  { value: true, label: 'true', icon: 'tick' },
] as const;

interface VariableProps {
  row: Share;
  total: Total;
  value?: boolean;
  onChoose: (value: boolean | undefined) => void;
}

function Variable({ row: { name, share }, total, value, onChoose }: VariableProps) {
  const possible = total.satisfiable;
  // A weight of 0, or rounding, can give these shares to a variable that takes both values.
  const implied = possible && !isWeighted(total) && value === undefined && (share === '0' || share === '1');
  return (
    <li data-share={share}>
      <bdi class="name" title={name}>
        {name}
      </bdi>
      <span class="share" title={share}>
        {implied ? (share === '1' ? 'always' : 'never') : possible ? percent(share) : '–'}
      </span>
      <span class="bar">
        <span style={{ width: `${Math.min(Math.max(Number(share), 0), 1) * 100}%` }} />
      </span>
      <span class="switch" role="radiogroup" aria-label={name}>
        {settings.map((setting) => (
          <label key={setting.label} class={`set-${setting.label}`} title={setting.label}>
            <input
              type="radio"
              name={`value of ${name}`}
              aria-label={setting.label}
              checked={value === setting.value}
              onChange={() => onChoose(setting.value)}
            />
            <Icon name={setting.icon} />
          </label>
        ))}
      </span>
    </li>
  );
}

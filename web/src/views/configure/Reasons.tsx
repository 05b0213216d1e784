import type { ComponentChildren } from 'preact';
import { useCallback } from 'preact/hooks';
import { query } from '../../engine/engine';
import type { Control } from '../../engine/lane';
import { useWork } from '../../engine/useAnswer';
import { typedName } from '../../input/draft';
import type { Place } from '../../input/Editor';
import { Awaited } from '../../parts/Awaited';
import { plural } from '../../parts/format';
import { Icon } from '../../parts/Icon';
import type { Subject } from '../subject';
import { type Choice, modelOf } from './consequences';

/** What an explanation is about, and what its buttons do. */
export interface Explaining extends Subject {
  choices: Choice[];
  onTakeBack: (name: string) => void;
  onReveal: (place: Place) => void;
}

const mostConstraints = 40;

/** A name that begins with a minus sign comes in quotes. */
function nameOf(literal: string, choices: Choice[]): string {
  const bare = literal.replace(/^-/, '');
  return choices.find(([name]) => name.startsWith('-') && JSON.stringify(name) === bare)?.[0] ?? bare;
}

/** Why the choices leave no model, or none in which a further variable has a value. */
export function Reasons({
  against,
  children,
  ...props
}: Explaining & { against?: Choice; children: ComponentChildren }) {
  const { source, output, choices, onTakeBack, onReveal } = props;
  const [name, value] = against ?? [];
  const answer = useWork(
    useCallback(
      async (control: Control) => {
        const assume = modelOf(name === undefined ? choices : [...choices, [name, value ?? false]]);
        const { assumed, constraints } = await query(source, output, { ask: 'why', assume }, control);
        const blamed = new Set(assumed.map((literal) => nameOf(literal, choices)));
        return { blamed: choices.filter(([name]) => blamed.has(name)), constraints };
      },
      [source, output, choices, name, value],
    ),
  );
  return (
    <div class="reasons" role="group" aria-label="Reasons">
      <p>{children}</p>
      <Awaited answer={answer} doing="Explaining">
        {({ blamed, constraints }) => (
          <dl>
            {blamed.map(([name, value]) => (
              <div key={name}>
                <dt>Your choice</dt>
                <dd>
                  <Chosen choice={[name, value]} onTakeBack={onTakeBack} />
                </dd>
              </div>
            ))}
            {constraints.slice(0, mostConstraints).map(({ file, line, text }, i) => (
              <div key={i}>
                <dt>
                  {file === typedName && line !== '0' ? (
                    <button class="bare place" onClick={() => onReveal({ line: Number(line) })}>
                      Line {line}
                    </button>
                  ) : (
                    <bdi>{line === '0' ? file : `${file}:${line}`}</bdi>
                  )}
                </dt>
                <dd>
                  <bdi>{text}</bdi>
                </dd>
              </div>
            ))}
            {constraints.length > mostConstraints && (
              <div>
                <dt>and</dt>
                <dd>{plural(constraints.length - mostConstraints, 'more constraint')}, which cfsat why lists</dd>
              </div>
            )}
            {constraints.length === 0 && (
              <div>
                <dt>The input</dt>
                <dd>It does not name its constraints.</dd>
              </div>
            )}
          </dl>
        )}
      </Awaited>
    </div>
  );
}

export function Chosen({ choice: [name, value], onTakeBack }: { choice: Choice; onTakeBack: (name: string) => void }) {
  return (
    <span class={`chip ${value ? 'good' : 'bad'}`}>
      <Icon name={value ? 'tick' : 'cross'} />
      <bdi class="name" title={`${name} is ${value}`}>
        {name}
      </bdi>
      <button class="bare" aria-label={`Take back ${name}`} title="Take back" onClick={() => onTakeBack(name)}>
        <Icon name="undo" />
      </button>
    </span>
  );
}

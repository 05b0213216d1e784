import { plural } from '../../parts/format';
import type { Consequences } from './consequences';
import { Chosen, type Explaining, Reasons } from './Reasons';

const mostNamed = 12;

interface Props extends Explaining {
  consequences: Consequences;
  noun: string;
  onExplain: (name: string) => void;
}

/** The choices so far, and what the last one forces or why it cannot be. */
export function Summary({ consequences: { satisfiable, fresh }, noun, onExplain, ...explaining }: Props) {
  const { choices, onTakeBack } = explaining;
  const last = choices.at(-1);
  return (
    <>
      {!satisfiable && (
        <Reasons {...explaining}>
          <span class="conflict">{last ? 'No model has all of these values.' : 'The formula has no model.'}</span> These
          cannot all hold:
        </Reasons>
      )}
      {satisfiable && !last && (
        <p class="hint">
          Set a {noun} to true or false, and see here what that forces. Where one is marked always or never, press that
          word for the reason.
        </p>
      )}
      {last && (
        <section aria-label="Your choices">
          <h2>Your choices</h2>
          <p class="chosen">
            {choices.map((choice) => (
              <Chosen key={choice[0]} choice={choice} onTakeBack={onTakeBack} />
            ))}
          </p>
        </section>
      )}
      {satisfiable && last && (
        <section aria-label="What the last choice forces" aria-live="polite">
          <h2>
            {last[1] ? 'Choosing' : 'Leaving out'} <bdi class="name">{last[0]}</bdi>
          </h2>
          {fresh.length === 0 && <p class="hint">forces nothing more.</p>}
          {[true, false].map((wanted) => {
            const names = fresh.filter(([, value]) => value === wanted).map(([name]) => name);
            return (
              names.length > 0 && (
                <p key={wanted} class="chosen">
                  <span class="hint">{wanted ? 'requires' : 'rules out'}</span>
                  {names.slice(0, mostNamed).map((name) => (
                    <button key={name} class={`bare chip ${wanted ? 'good' : 'bad'}`} onClick={() => onExplain(name)}>
                      <bdi class="name" title={name}>
                        {name}
                      </bdi>
                    </button>
                  ))}
                  {names.length > mostNamed && (
                    <span class="hint">and {plural(names.length - mostNamed, `more ${noun}`)}</span>
                  )}
                </p>
              )
            );
          })}
        </section>
      )}
    </>
  );
}

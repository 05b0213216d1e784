import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Picture, Run } from '../engine/protocol';
import { useAnswer } from '../engine/useAnswer';
import { Awaited } from '../parts/Awaited';
import { keepInView } from '../parts/Drawing';
import { hueOf } from '../parts/format';
import { Icon } from '../parts/Icon';
import { rove } from '../parts/rove';
import { stackActions } from './Arcs';
import { arrangements, StageDrawing } from './Stages';
import type { Subject } from './subject';

const stepMilliseconds = 800;

export function Stepper({ source, output }: Subject) {
  const [edited, setEdited] = useState<Subject & { word: string }>();
  const [seed, setSeed] = useState(1);
  const word = edited?.source === source && edited.output === output ? edited.word : '';
  const run = useAnswer(source, { ask: 'run', output, word, seed });
  const picture = useAnswer(source, { ask: 'stage', output, stage: 'pda' }).value;
  return (
    <Awaited answer={run} doing="Running">
      {(run) => (
        <Player
          run={run}
          picture={picture}
          onFlip={(place) => {
            const bits = word || run.word;
            setEdited({
              source,
              output,
              word: bits.slice(0, place) + (bits[place] === '1' ? '0' : '1') + bits.slice(place + 1),
            });
          }}
          onAnother={() => {
            setEdited(undefined);
            setSeed(seed + 1);
          }}
        />
      )}
    </Awaited>
  );
}

interface Props {
  run: Run;
  picture?: Picture;
  onFlip: (place: number) => void;
  onAnother: () => void;
}

function Player({ run, picture, onFlip, onAnother }: Props) {
  const [wanted, setWanted] = useState(0);
  const [started, setStarted] = useState(false);
  const last = Math.max(run.steps.length - 1, 0);
  const at = Math.min(wanted, last);
  const playing = started && at < last;
  const step = run.steps[at];
  const trail = useMemo(() => run.steps.slice(0, at + 1).map(({ state }) => state), [run, at]);

  useLayoutEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => setWanted(at + 1), stepMilliseconds);
    return () => clearTimeout(timer);
  }, [playing, at]);

  function go(to: number, play = false) {
    setWanted(Math.max(to, 0));
    setStarted(play);
  }

  return (
    <>
      <p class="lead">
        The pushdown automaton reads a bit for each occurrence. Press a bit to flip it.{' '}
        {picture?.path && arrangements[picture.path]}
      </p>
      <div class="machine">
        <div>
          <Tape run={run} at={at} onFlip={onFlip} />
          <div class="toolbar">
            <button aria-label="Step back" onClick={() => go(at - 1)}>
              <Icon name="back" />
            </button>
            <button class="primary play" onClick={() => go(at === last ? 0 : at, !playing)}>
              <Icon name={playing ? 'pause' : 'play'} /> {playing ? 'Pause' : 'Play'}
            </button>
            <button aria-label="Step forward" onClick={() => go(at + 1)}>
              <Icon name="forward" />
            </button>
            <input
              type="range"
              aria-label="Bits read"
              max={last}
              value={at}
              onInput={({ currentTarget }) => go(currentTarget.valueAsNumber)}
            />
            <button onClick={onAnother}>
              <Icon name="dice" /> Another model
            </button>
          </div>
          <p class="narration" role="status" aria-label="Step">
            <Narration run={run} at={at} />
          </p>
        </div>
        <div class="memories">
          <Memory title="Stack" run={run} places={step?.stack ?? []} />
          {picture?.path === 'carrying' && <Memory title="Carried" run={run} places={step?.carried ?? []} />}
        </div>
      </div>
      {picture && <StageDrawing stage="pda" picture={picture} trail={trail} />}
    </>
  );
}

function Tape({ run, at, onFlip }: { run: Run; at: number; onFlip: (place: number) => void }) {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (frame.current) keepInView(frame.current, '[aria-current="step"]');
  }, [at]);
  const refused = run.ending === 'accepted' ? undefined : Math.max(run.steps.length - 1, 0);
  return (
    <div class="tape" ref={frame} role="group" aria-label="Word" onKeyDown={rove}>
      {run.tape.map((occurrence, i) => (
        <button
          key={i}
          class={`bare tinted ${i < at ? 'read' : ''} ${i === refused ? 'refused' : ''}`}
          style={hueOf(occurrence.variable)}
          aria-current={i === at && 'step'}
          title={occurrence.name}
          tabIndex={i === 0 ? 0 : -1}
          onClick={() => onFlip(i)}
        >
          <bdi class="name">{occurrence.name}</bdi>
          <b>{run.word[i]}</b>
          <small>{stackActions[occurrence.class]}</small>
        </button>
      ))}
    </div>
  );
}

function Memory({ title, run, places }: { title: string; run: Run; places: number[] }) {
  return (
    <div class="memory">
      <ol aria-label={title} tabIndex={0}>
        {places.toReversed().map((place) => (
          <li key={place} class="tinted" style={hueOf(run.tape[place]?.variable ?? 0)}>
            <bdi class="name">{run.tape[place]?.name}</bdi> <b>{run.word[place]}</b>
          </li>
        ))}
      </ol>
      <span class="hint">{title}</span>
    </div>
  );
}

const nextMoves = {
  only: 'It occurs only here, so the stack is left alone.',
  first: 'It will occur again, so the bit is pushed.',
  middle: 'The bit must equal the top of the stack.',
  last: 'The bit must equal the top of the stack, which is then popped.',
  carried: 'Its value is kept beside the stack, and must be the same throughout.',
};

function Narration({ run, at }: { run: Run; at: number }) {
  const [step, next] = [run.steps[at], run.tape[at]];
  const rejected = <strong class="badge bad">Rejected</strong>;
  if (!step) return <>{rejected} No word makes this formula true.</>;
  if (!next) {
    return (
      <>
        <strong class="badge good">Accepted</strong> The word ends in V with an empty stack, so it is a model.
      </>
    );
  }
  const name = <bdi class="name">{next.name}</bdi>;
  const bit = run.word[at];
  if (at < run.steps.length - 1) {
    return (
      <>
        <strong class="badge">q{step.state}</strong> Next, {name} is {bit}. {nextMoves[next.class]}
      </>
    );
  }
  return run.ending === 'mismatch' ? (
    <>
      {rejected} {name} cannot be {bit} here: it had the other value before.
    </>
  ) : (
    <>
      {rejected} State q{step.state} has no move on {bit} for {name}: the formula would be false.
    </>
  );
}

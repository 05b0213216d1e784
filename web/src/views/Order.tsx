import type { Orders } from '../engine/protocol';
import { useAnswer } from '../engine/useAnswer';
import type { Place } from '../input/Editor';
import { Awaited } from '../parts/Awaited';
import { plural } from '../parts/format';
import { Arcs } from './Arcs';
import type { Subject } from './subject';

interface Props extends Subject {
  onReveal: (place: Place) => void;
  onRewrite: (text: string) => void;
}

export function Order({ source, output, onReveal, onRewrite }: Props) {
  return (
    <Awaited answer={useAnswer(source, { ask: 'order', output })} doing="Looking for crossings">
      {(orders) => (
        <>
          <Verdict {...orders} />
          {orders.written ? (
            <Arcs
              label="Occurrences as written"
              occurrences={orders.written}
              crossing={orders.crossing?.map(({ occurrence }) => occurrence - 1)}
              onReveal={({ line, column }) => {
                if (line) onReveal({ line, column });
              }}
            />
          ) : (
            <p class="notice">
              Too large to draw: {plural(orders.occurrences, 'occurrence')}, where {orders.limit} can be read.
            </p>
          )}
          {orders.commuted && (
            <>
              <p class="lead">
                <strong class="badge good">Repaired</strong> The same models, with operands commuted so that the arcs
                nest.
              </p>
              <Arcs label="Occurrences as repaired" occurrences={orders.commuted} />
              <div class="rewritten">
                <code>{orders.formula}</code>
                {orders.equivalent && (
                  <button onClick={() => onRewrite(`${orders.formula ?? ''}\n`)}>Use this order</button>
                )}
              </div>
            </>
          )}
        </>
      )}
    </Awaited>
  );
}

function Verdict({ crossing, repairable }: Orders) {
  if (!crossing) {
    return (
      <p class="lead">
        <strong class="badge good">Context-free</strong> An arc joins the occurrences of each variable. None cross, so a
        stack can keep their values.
      </p>
    );
  }
  return (
    <p class="lead">
      <strong class="badge warn">Crossing</strong> The arcs of <bdi class="name">{crossing[0]?.variable}</bdi> and{' '}
      <bdi class="name">{crossing[1]?.variable}</bdi> cross, so one stack cannot keep both.{' '}
      {repairable ? 'Commuting operands repairs it.' : 'No commuting of operands repairs it.'}
    </p>
  );
}

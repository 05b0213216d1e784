import type { BasicEvent, Risk, Sequence } from '../../engine/protocol';
import { brief, plural } from '../../parts/format';
import { Picture } from '../../parts/Picture';

export function Findings(risk: Risk) {
  return (
    <div class="findings">
      <p class="wide" role="status" aria-label="Probability">
        The top event has the probability <b>{brief(risk.probability, 6)}</b>.
      </p>
      <CutSets {...risk} />
      {risk.importance.length > 0 && <Importance {...risk} />}
      {risk.curve && (
        <section class="wide">
          <h2>Over the mission time</h2>
          <Picture svg={risk.curve} label="Curve" />
        </section>
      )}
      {risk.spread && (
        <section class="wide">
          <h2>Uncertainty</h2>
          <Picture svg={risk.spread} label="Spread" />
        </section>
      )}
    </div>
  );
}

function aboutCutSets({ cut_set_count: count, cut_sets: { length } }: Risk): string {
  if (count === '') return 'They do not fit into the memory of the page.';
  if (count === '0') return 'There are none: the top event cannot occur.';
  const which =
    count === String(length) ? '' : ` These are the ${length} likeliest of ${BigInt(count).toLocaleString('en')}.`;
  return `Each is enough to cause the top event, and needs all its events.${which}`;
}

function Named({ name, label }: BasicEvent) {
  return (
    <bdi class="name" title={label || undefined}>
      {name}
    </bdi>
  );
}

function CutSets(risk: Risk) {
  return (
    <section>
      <h2 id="cut-sets">Minimal cut sets</h2>
      <p class="hint">{aboutCutSets(risk)}</p>
      {risk.cut_sets.length > 0 && (
        <table aria-labelledby="cut-sets">
          <thead>
            <tr>
              <th scope="col">Events</th>
              <th scope="col">Product</th>
            </tr>
          </thead>
          <tbody>
            {risk.cut_sets.map(({ events, probability }, i) => (
              <tr key={i}>
                <td>
                  {events.length === 0 && 'No failure is needed.'}
                  {events.map((event, j) => [j > 0 && ' · ', <Named key={event.name} {...event} />])}
                </td>
                <td>{brief(probability)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}

function Importance({ importance, relevant }: Risk) {
  return (
    <section>
      <h2 id="importance">Importance</h2>
      <p class="hint">
        Criticality is the share of the risk that would go if the event could not occur. The risk would rise by the
        factor RAW if it had occurred, and fall by the factor RRW if it could not.
        {importance.length < relevant &&
          ` These are the ${importance.length} most critical of ${plural(relevant, 'event')}.`}
      </p>
      <table aria-labelledby="importance">
        <thead>
          <tr>
            {['Event', 'Criticality', 'RAW', 'RRW'].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {importance.map((row) => (
            <tr key={row.name}>
              <td>
                <Named {...row} /> <bdi class="hint">{row.label}</bdi>
              </td>
              <td>{brief(row.criticality)}</td>
              <td>{brief(row.raw)}</td>
              <td>{brief(row.rrw)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

const mostSequences = 200;

export function Sequences({ rows }: { rows: Sequence[] }) {
  return (
    <div class="findings">
      <section>
        <h2 id="sequences">Event trees</h2>
        <p class="hint">
          A value is the probability of a sequence, times the frequency of its initiating event if that has one. A
          consequence adds up its sequences.
          {rows.length > mostSequences && ` The report has ${plural(rows.length - mostSequences, 'more row')}.`}
        </p>
        <table aria-labelledby="sequences">
          <thead>
            <tr>
              <th scope="col">Consequence, or initiating event and sequence</th>
              <th scope="col">Value</th>
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, mostSequences).map(({ initiating_event: initiator, name, label, value }, i) => (
              <tr key={i}>
                <td>
                  <bdi class="name">{initiator ? `${initiator} / ${name}` : name}</bdi> <bdi class="hint">{label}</bdi>
                </td>
                <td>{brief(value, 6)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </div>
  );
}

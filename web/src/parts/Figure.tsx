import type { Total } from '../engine/protocol';
import { brief, isWeighted } from './format';

const longestWhole = 18;

export const isShortened = (total: Total) => isWeighted(total) || total.count.length > longestWhole;

/** A total, short enough to take in. It is cut as text, since it may lie far outside floating point. */
export function Figure({ total }: { total: Total }) {
  if (!isShortened(total)) {
    const groups = total.count.split(/(?=(?:\d{3})+$)/);
    return (
      <span class="figure">
        {groups.map((group, i) => (
          <span key={i}>{group}</span>
        ))}
      </span>
    );
  }
  if (total.type === 'amc-complex') {
    const [real = '', imaginary = ''] = total.count.slice(0, -1).split(/(?<=\d)(?=[+-])/);
    return (
      <span class="figure weight">
        {brief(real)} {imaginary.startsWith('-') ? '−' : '+'}&nbsp;{brief(imaginary.slice(1))}i
      </span>
    );
  }
  const [mantissa = '', written] = total.count.split('e');
  const exponent = written === undefined ? mantissa.length - 1 : Number(written);
  const leading = written === undefined ? Number(`${mantissa.slice(0, 1)}.${mantissa.slice(1, 12)}`) : Number(mantissa);
  if (isWeighted(total) && Math.abs(exponent) < 6) {
    return <span class="figure weight">{Number(Number(total.count).toPrecision(6))}</span>;
  }
  const [digits, carry] = leading.toExponential(3).split('e');
  return (
    <span class="figure">
      ≈&#8239;{digits}&#8239;×&#8239;10<sup>{String(exponent + Number(carry)).replace('-', '−')}</sup>
    </span>
  );
}

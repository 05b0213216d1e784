import type { Total } from '../engine/protocol';

export const plural = (n: number, noun: string) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

export function formatBytes(bytes: number): string {
  if (bytes < 1 << 10) return `${bytes} B`;
  return bytes < 1 << 20 ? `${(bytes / (1 << 10)).toFixed(0)} KiB` : `${(bytes / (1 << 20)).toFixed(1)} MiB`;
}

export const isWeighted = (total: Total) => total.type !== 'mc' && total.type !== 'pmc';

/** Keeps 0% and 100% for shares that are just that. */
export function percent(share: string): string {
  if (share === '0' || share === '1') return `${Number(share) * 100}%`;
  if (Number.isNaN(Number(share))) return '–'; // complex
  const rounded = (Number(share) * 100).toFixed(1);
  if (rounded === '0.0') return '<0.1%';
  return rounded === '100.0' ? '>99.9%' : `${rounded}%`;
}

/** Golden-angle steps keep neighbours' colours apart. */
export const hueOf = (variable: number) => ({ '--hue': (268 + variable * 137.5) % 360 });

/** A printed number with fewer digits. One beyond the range of floating point stays as it is. */
export function brief(printed: string, digits = 4): string {
  const x = Number(Number(printed).toPrecision(digits));
  if (!Number.isFinite(x) || (x === 0 && /^[^e]*[1-9]/.test(printed))) return printed.replace('inf', '∞');
  return (x !== 0 && Math.abs(x) < 1e-4) || Math.abs(x) >= 1e7 ? x.toExponential().replace('+', '') : String(x);
}

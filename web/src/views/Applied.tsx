import type { Model } from '../engine/protocol';
import { Icon } from '../parts/Icon';

/** Reminds of the configurator's choices in another view. */
export function Applied({ assume = {} }: { assume?: Model }) {
  const applied = Object.entries(assume);
  if (applied.length === 0) return null;
  return (
    <p class="chosen">
      <span class="hint">With your choices</span>
      {applied.map(([name, value]) => (
        <span key={name} class={`chip ${value ? 'good' : 'bad'}`}>
          <Icon name={value ? 'tick' : 'cross'} />
          <bdi class="name">{name}</bdi>
        </span>
      ))}
    </p>
  );
}

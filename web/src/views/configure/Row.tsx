import type { ComponentChildren } from 'preact';
import { percent } from '../../parts/format';
import { Icon } from '../../parts/Icon';
import { childrenOf, type FeatureRow } from './outline';

const settings = [
  { value: false, label: 'false', icon: 'cross' },
  { value: undefined, label: 'open', icon: 'dash' },
  { value: true, label: 'true', icon: 'tick' },
] as const;

interface Props {
  row: FeatureRow;
  /** Of the models in which it is true, once those are counted. */
  share?: string;
  chosen?: boolean;
  /** The only value that the other choices leave it. */
  forced?: boolean;
  onChoose: (value: boolean | undefined) => void;
  /** Absent while a search decides which rows are open. */
  onToggle?: () => void;
  onExplain: () => void;
  /** The reason for its forced value, if that was asked for. */
  children?: ComponentChildren;
}

export function Row({ row, share, chosen, forced, onChoose, onToggle, onExplain, children }: Props) {
  const { feature, relation, depth, open } = row;
  const { name } = feature;
  const below = childrenOf(feature).length;
  const known = chosen ?? forced;
  return (
    <li data-value={known} aria-level={depth + 1} style={{ '--depth': depth }}>
      <span class="label">
        {below > 0 && onToggle && (
          <button class="bare toggle" aria-label={`Children of ${name}`} aria-expanded={open} onClick={onToggle}>
            <Icon name="forward" />
          </button>
        )}
        {(relation === 'mandatory' || relation === 'optional') && (
          <span class={`relation ${relation}`} role="img" aria-label={relation} title={relation} />
        )}
        <bdi class={feature.abstract ? 'name abstract' : 'name'} title={feature.abstract ? `${name} (abstract)` : name}>
          {name}
        </bdi>
        {below > 0 && !open && <span class="hint">+{below}</span>}
        {feature.attributes && <bdi class="hint attributes">{feature.attributes}</bdi>}
      </span>
      {feature.shown && (
        <>
          <span class="share" title={share}>
            {forced === undefined ? (
              share === undefined ? (
                '–'
              ) : (
                percent(share)
              )
            ) : (
              <button class="bare why" title="Why?" aria-expanded={Boolean(children)} onClick={onExplain}>
                {forced ? 'always' : 'never'}
              </button>
            )}
          </span>
          <span class="bar">
            <span style={{ width: `${Math.min(Math.max(Number(known ?? share) || 0, 0), 1) * 100}%` }} />
          </span>
          <span class="switch" role="radiogroup" aria-label={name}>
            {settings.map(({ value, label, icon }) => (
              <label
                key={label}
                class={`set-${label}`}
                title={label}
                data-forced={forced !== undefined && value !== undefined ? value === forced : undefined}
              >
                <input
                  type="radio"
                  name={`value of ${row.key}`}
                  aria-label={label}
                  checked={chosen === value}
                  onChange={() => onChoose(value)}
                />
                <Icon name={icon} />
              </label>
            ))}
          </span>
        </>
      )}
      {children}
    </li>
  );
}

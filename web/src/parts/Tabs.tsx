import type { ComponentChildren } from 'preact';
import { rove } from './rove';

interface Props<Name extends string> {
  titles: Partial<Record<Name, string>>;
  selected: Name;
  onSelect: (name: Name) => void;
  pending: boolean;
  /** Says why the panel is out of date. */
  note?: string;
  children: ComponentChildren;
}

export function Tabs<Name extends string>({ titles, selected, onSelect, pending, note, children }: Props<Name>) {
  return (
    <>
      <div class="tabs" role="tablist" onKeyDown={rove}>
        {(Object.keys(titles) as Name[]).map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            class="bare"
            role="tab"
            aria-selected={name === selected}
            aria-controls="panel"
            tabIndex={name === selected ? 0 : -1}
            onFocus={() => onSelect(name)}
            onClick={() => onSelect(name)}
          >
            {titles[name]}
          </button>
        ))}
      </div>
      {note && <span class="badge outdated">{note}</span>}
      <div id="panel" role="tabpanel" aria-busy={pending} aria-labelledby={`tab-${selected}`}>
        {children}
      </div>
    </>
  );
}

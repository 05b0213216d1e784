import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Sheet } from '../../engine/protocol';
import { Icon } from '../../parts/Icon';
import { Picture } from '../../parts/Picture';
import { save } from '../../parts/useDownload';

/** A tree, one sheet at a time. The children join its buttons. */
export function Sheets({ sheets, children }: { sheets: Sheet[]; children: ComponentChildren }) {
  const [visited, setVisited] = useState<string[]>([]);
  const sheet = sheets.find(({ id }) => id === visited.at(-1)) ?? sheets[0];
  if (!sheet) return null;
  const visit = (id: string) => setVisited([...visited, id]);
  return (
    <>
      <div class="toolbar sheets">
        {sheets.length > 1 && (
          <>
            <button aria-disabled={visited.length === 0} onClick={() => setVisited(visited.slice(0, -1))}>
              <Icon name="back" /> Back
            </button>
            <select aria-label="Sheet" value={sheet.id} onChange={({ currentTarget }) => visit(currentTarget.value)}>
              {sheets.map(({ id, title }, i) => (
                <option key={id} value={id}>
                  Sheet {i + 1} of {sheets.length}
                  {title && `: ${title}`}
                </option>
              ))}
            </select>
          </>
        )}
        <span class="hint">
          A circle is a basic event, with its probability.
          {sheets.length > 1 && ' A triangle leads to the sheet that has its gate.'}
        </span>
        <button aria-label="Download SVG" onClick={() => save(`${sheet.id}.svg`, sheet.svg)}>
          <Icon name="download" /> SVG
        </button>
        {children}
      </div>
      <Picture svg={sheet.svg} label="Fault tree" onFollow={visit} />
    </>
  );
}

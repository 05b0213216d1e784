import { typedName } from './draft';
import type { Mark, Place } from './Editor';

/** Errors and warnings in words. One in the editor's text leads there, and one in a file quotes it. */
export function Marks({ marks, onReveal }: { marks: Mark[]; onReveal: (place: Place) => void }) {
  return (
    <div class="marks" role="log" aria-label="Problems">
      {marks.map(({ severity, message, file, line, column, excerpt }, i) => (
        <div key={i} class={`notice ${severity === 'error' ? 'bad' : 'warn'}`}>
          {file === typedName
            ? line && (
                <button class="bare place" onClick={() => onReveal({ line, column })}>
                  Line {line}, column {column}
                </button>
              )
            : file && <bdi class="place">{[file, line, column].filter(Boolean).join(':')}</bdi>}{' '}
          {message}
          {file !== typedName && excerpt && <pre>{excerpt}</pre>}
        </div>
      ))}
    </div>
  );
}

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { Compartment, type Text } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Fault } from '../engine/protocol';
import { typedName } from './draft';
import { highlighting } from './highlight';

export interface Place {
  line?: number;
  column?: number;
}

export interface Mark extends Fault {
  severity: 'error' | 'warning';
}

/** The word or sign at a place. The engine's columns count code points, composed and without invisible ones. */
function rangeAt(doc: Text, { line = 1, column = 1 }: Place): { from: number; to: number } {
  const { from: start, text } = doc.line(Math.min(line, doc.lines));
  let at = Math.min(column - 1, text.length);
  if (/[^\t -~]/.test(text)) {
    let left = column - 1;
    at = 0;
    for (const [cluster] of text.matchAll(/.\p{M}*/gsu)) {
      left -= Array.from(cluster.normalize().replace(/[\u200b\ufeff]/g, '')).length;
      if (left < 0) break;
      at += cluster.length;
    }
  }
  const word = /^(?:[\p{L}\p{N}\p{M}_.]+|"[^"]*"|.)/u.exec(text.slice(at))?.[0] ?? '';
  return { from: start + at, to: start + at + word.length };
}

const language = new Compartment();

interface Props {
  text: string;
  format?: string;
  /** Absent until the engine has read this very text. */
  marks?: Mark[];
  /** Each new object moves the selection there. */
  revealed?: Place;
  onChange: (text: string) => void;
}

export function Editor({ text, format, marks, revealed, onChange }: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  const changed = useRef(onChange);
  const held = useRef('');
  changed.current = onChange;

  useLayoutEffect(() => {
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        highlightSpecialChars(),
        placeholder('(a | b) & (b -> c)'),
        language.of([]),
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Formula', tabindex: '0' }),
        // Files go to the page, as bytes.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        EditorView.updateListener.of(({ transactions, state }) => {
          if (transactions.some((change) => change.docChanged && !change.isUserEvent('load'))) {
            changed.current((held.current = state.doc.toString()));
          }
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    if (!view.current || text === held.current) return;
    held.current = text;
    const changes = { from: 0, to: view.current.state.doc.length, insert: text };
    view.current.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, userEvent: 'load' });
  }, [text]);

  const commentsByC = format === 'dimacs' || format === 'nnf';
  useLayoutEffect(
    () => view.current?.dispatch({ effects: language.reconfigure(highlighting(commentsByC)) }),
    [commentsByC],
  );

  useLayoutEffect(() => {
    if (!view.current || !marks) return;
    const { state } = view.current;
    const diagnostics = marks
      .filter((mark) => mark.line && mark.file === typedName)
      .map((mark): Diagnostic => ({ ...rangeAt(state.doc, mark), severity: mark.severity, message: mark.message }));
    view.current.dispatch(setDiagnostics(state, diagnostics));
  }, [marks]);

  useLayoutEffect(() => {
    if (!view.current || !revealed) return;
    const { from, to } = rangeAt(view.current.state.doc, revealed);
    view.current.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    view.current.focus();
  }, [revealed]);

  return <div class="editor" ref={parent} />;
}

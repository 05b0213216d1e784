import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';

// Colour only: what a text means is the engine's business.
const tokens: [RegExp, string | null][] = [
  [/^(#|%|\/\/).*/, 'comment'],
  [/^"(\\.|[^"\\])*"?|^'(\\.|[^'\\])*'/, 'string'],
  [/^(true|false|not|and|or|xor|nand|nor|xnor|implies|iff|ite)(?![\p{L}\p{N}_.-])/iu, 'keyword'],
  [/^[\p{L}_][\p{L}\p{N}\p{M}_.]*/u, null],
  [/^\d[\d.]*/, 'number'],
  [/^[-~!¬−&∧|∨^⊕<=>→↔+*/\\]/, 'keyword'],
];

/** Some formats take a line that begins with c for a comment, and in others it is a variable. */
export function highlighting(commentsByC: boolean) {
  const language = StreamLanguage.define<{ closer?: string }>({
    startState: () => ({}),
    token(stream, state) {
      if (commentsByC && stream.sol() && stream.match(/^c(\s.*)?$/)) return 'comment';
      state.closer ??= stream.match('/*') ? '*/' : stream.match('<!--') ? '-->' : undefined;
      if (state.closer) {
        if (!stream.skipTo(state.closer)) stream.skipToEnd();
        if (stream.match(state.closer)) state.closer = undefined;
        return 'comment';
      }
      const token = tokens.find(([pattern]) => stream.match(pattern));
      if (!token) stream.next();
      return token?.[1] ?? null;
    },
  });
  return [language, colours];
}

const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: 'var(--muted)' },
    { tag: tags.keyword, class: 'operator' },
    { tag: tags.string, color: 'var(--good)' },
    { tag: tags.number, color: 'var(--warn)' },
  ]),
);

package parser

import (
	"errors"
	"strconv"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/internal/source"
)

// Participle holds all tokens of a parse, at 64 bytes each. So it gets a file
// in windows, each with a pretended end of file, and all in the same memory.
type window struct {
	*scanner
	ends   func(last *lexer.Token, count int) bool
	tokens *lexer.PeekingLexer
	room   []lexer.Token // the memory of tokens
	isLast bool
}

// windowTokens is the length of a window inside a formula, short enough to stay in the cache.
const windowTokens = 250

// placeholders is a lexer of that many meaningless tokens.
type placeholders int

func (n *placeholders) Next() (lexer.Token, error) {
	if *n--; *n < 0 {
		return lexer.Token{Type: lexer.EOF}, nil
	}
	return lexer.Token{}, nil
}

func (w *window) grow() (err error) {
	size := max(16, 2*len(w.room))
	if w.tokens, err = lexer.Upgrade(new(placeholders(size - 1))); err != nil {
		return err
	}
	room := w.tokens.Range(0, lexer.RawCursor(size))
	copy(room, w.room)
	w.room = room
	return nil
}

func (w *window) advance() error {
	for count := 0; ; count++ {
		if count+1 >= len(w.room) {
			if err := w.grow(); err != nil {
				return err
			}
		}
		token := &w.room[count]
		if err := w.read(token); err != nil {
			return err
		}
		if w.isLast = token.EOF(); w.isLast || w.ends(token, count+1) {
			w.room[count+1] = lexer.EOFToken(lexer.Position{Offset: w.offset})
			w.tokens.LoadCheckpoint(lexer.Checkpoint{})
			return nil
		}
	}
}

// parseWindows parses the windows one by one and passes each result to use.
// A window that does not fit the grammar is reported with the expected form.
func parseWindows[Result any](w *window, grammar *participle.Parser[Result], form string, use func(*Result) error) error {
	for !w.isLast {
		if err := w.advance(); err != nil || w.tokens.Peek().EOF() {
			return err
		}
		result, err := grammar.ParseFromLexer(w.tokens)
		if err != nil {
			return w.explain(err, form)
		}
		if err := use(result); err != nil {
			return err
		}
	}
	return nil
}

func (s *scanner) explain(err error, form string) error {
	if located, ok := errors.AsType[*Error](err); ok {
		return located
	}
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		return s.file.Errorf(unexpected.Position().Offset, "unexpected %s; %s", describe(&unexpected.Unexpected), form)
	}
	if failure, ok := errors.AsType[participle.Error](err); ok {
		return s.file.Errorf(failure.Position().Offset, "%s", form)
	}
	return err
}

func isMark(token *lexer.Token, text string) bool {
	return token.Type == tokenMark && token.Value == text
}

func describe(token *lexer.Token) string {
	if token.EOF() {
		return "end of input"
	}
	return strconv.Quote(source.Clip(token.Value))
}

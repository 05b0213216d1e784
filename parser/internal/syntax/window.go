package syntax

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

// WindowTokens is the length of a window inside a formula, short enough to stay in the cache.
const WindowTokens = 250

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

// Grammar says how to cut a file into windows and how to parse each.
type Grammar[Result any] struct {
	Language *Language
	Parser   *participle.Parser[Result]
	Ends     func(last *lexer.Token, count int) bool // whether a window ends with its count-th token
	Form     string                                  // what is expected, for messages
}

// ParseWindows parses the windows one by one and passes each result to use.
// A window that does not fit the grammar is reported with the expected form.
func ParseWindows[Result any](file *source.File, g Grammar[Result], use func(*Result) error) error {
	w := &window{scanner: &scanner{Language: g.Language, file: file}, ends: g.Ends}
	for !w.isLast {
		if err := w.advance(); err != nil || w.tokens.Peek().EOF() {
			return err
		}
		result, err := g.Parser.ParseFromLexer(w.tokens)
		if err != nil {
			return w.explain(err, g.Form)
		}
		if err := use(result); err != nil {
			return err
		}
	}
	return nil
}

func (s *scanner) explain(err error, form string) error {
	if located, ok := errors.AsType[*source.Error](err); ok {
		return located
	}
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		return s.file.Errorf(unexpected.Position().Offset, "unexpected %s; %s", Describe(&unexpected.Unexpected), form)
	}
	if failure, ok := errors.AsType[participle.Error](err); ok {
		return s.file.Errorf(failure.Position().Offset, "%s", form)
	}
	return err
}

// IsMark reports whether a token is the given punctuation.
func IsMark(token *lexer.Token, text string) bool {
	return token.Type == Mark && token.Value == text
}

// Describe names a token in a message.
func Describe(token *lexer.Token) string {
	if token.EOF() {
		return "end of input"
	}
	return strconv.Quote(source.Clip(token.Value))
}

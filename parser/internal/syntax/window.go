package syntax

import (
	"cmp"
	"errors"
	"slices"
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
	count  int   // of its tokens
	fault  error // the scanner's, which cut it short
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
		if w.fault = w.read(token); w.fault != nil {
			*token = lexer.EOFToken(lexer.Position{Offset: w.offset}) // a fault among the tokens before it comes first
		}
		if w.isLast = token.EOF(); w.isLast || w.ends(token, count+1) {
			w.room[count+1] = lexer.EOFToken(lexer.Position{Offset: w.offset})
			w.count = count + 1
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
			return cmp.Or(err, w.fault)
		}
		result, err := g.Parser.ParseFromLexer(w.tokens)
		if err != nil {
			return w.explain(err, g.Form)
		}
		if w.fault != nil {
			return w.fault
		}
		if err := use(result); err != nil {
			return err
		}
	}
	return nil
}

func (w *window) explain(err error, form string) error {
	if located, ok := errors.AsType[*source.Error](err); ok {
		return located
	}
	failure, ok := errors.AsType[participle.Error](err)
	if !ok {
		return err
	}
	tokens := w.room[:w.count]
	at := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Pos.Offset >= failure.Position().Offset })
	switch {
	case w.fault != nil && (at < 0 || tokens[at].EOF()):
		return w.fault
	case at < 0:
		return w.file.Errorf(w.offset, "this is not complete; %s", form)
	case at == 0:
		return Unexpected(w.file, nil, &tokens[0], form)
	}
	return Unexpected(w.file, &tokens[at-1], &tokens[at], form)
}

// Unexpected reports a token that cannot follow the last one of its statement, which may be nil.
// Where a line ends between them, the cause is more likely that the first is unfinished.
func Unexpected(file *source.File, last, token *lexer.Token, form string) error {
	if last == nil || token.EOF() || last.Pos.Line == token.Pos.Line {
		return file.Errorf(token.Pos.Offset, "unexpected %s; %s", Describe(token), form)
	}
	return file.Errorf(last.Pos.Offset+len(last.Value), "something is missing here, before the %s of line %d; %s", Describe(token), token.Pos.Line+1, form)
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

package syntax

import (
	"errors"
	"slices"
	"strconv"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/internal/source"
)

// Window is a stretch of a file with a pretended end. Participle holds all tokens
// of a parse, at 64 bytes each, so it gets a file in windows, all in the same memory.
type Window struct {
	*scanner
	ends   func(last *lexer.Token, count int) bool
	tokens *lexer.PeekingLexer // nil until participle needs it
	room   []lexer.Token       // the memory of tokens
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

// forParticiple returns the tokens as a lexer, whose memory is the room from then on.
func (w *Window) forParticiple() (_ *lexer.PeekingLexer, err error) {
	if w.tokens == nil {
		if w.tokens, err = lexer.Upgrade(new(placeholders(len(w.room) - 1))); err != nil {
			return nil, err
		}
		room := w.tokens.Range(0, lexer.RawCursor(len(w.room)))
		copy(room, w.room)
		w.room = room
	}
	w.tokens.LoadCheckpoint(lexer.Checkpoint{})
	return w.tokens, nil
}

func (w *Window) advance() {
	for count := 0; ; count++ {
		if count+1 >= len(w.room) {
			room := make([]lexer.Token, max(16, 2*len(w.room)))
			copy(room, w.room)
			w.room, w.tokens = room, nil
		}
		token := &w.room[count]
		if w.fault = w.read(token); w.fault != nil {
			*token = lexer.EOFToken(lexer.Position{Offset: w.offset}) // a fault among the tokens before it comes first
		}
		if w.isLast = token.EOF(); w.isLast || w.ends(token, count+1) {
			w.room[count+1] = lexer.EOFToken(lexer.Position{Offset: w.offset})
			w.count = count + 1
			return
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
func ParseWindows[Result any](file *source.File, g Grammar[Result], use func(*Result) error) error {
	return EachWindow(file, g.Language, g.Ends, func(w *Window) error {
		result, err := Parse(w, g.Parser, g.Form)
		if err != nil {
			return err
		}
		return use(result)
	})
}

// EachWindow cuts a file as Grammar.Ends says, for a reader that chooses a grammar for each window.
func EachWindow(file *source.File, l *Language, ends func(last *lexer.Token, count int) bool, use func(*Window) error) error {
	w := &Window{scanner: &scanner{Language: l, file: file}, ends: ends}
	for !w.isLast {
		if w.advance(); w.room[0].EOF() {
			return w.fault
		}
		if err := use(w); err != nil {
			return err
		}
	}
	return nil
}

// Parse reads a window by a grammar. One that does not fit is reported with the expected form.
func Parse[Result any](w *Window, parser *participle.Parser[Result], form string) (*Result, error) {
	tokens, err := w.forParticiple()
	if err != nil {
		return nil, err
	}
	result, err := parser.ParseFromLexer(tokens)
	if err != nil {
		return nil, w.explain(err, form)
	}
	return result, w.fault
}

// Tokens returns the window's tokens, which the next window overwrites, and any fault that cut them short.
func (w *Window) Tokens() ([]lexer.Token, error) { return w.room[:w.count], w.fault }

func (w *Window) explain(err error, form string) error {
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
	switch token.Type {
	case lexer.EOF:
		return "end of input"
	case LineEnd:
		return "end of line"
	}
	return strconv.Quote(source.Clip(token.Value))
}

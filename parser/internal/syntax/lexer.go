// Package syntax is what the readers of written formulas share: tokens from
// tables, windows of them for participle, and formulas by operator precedence.
package syntax

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/internal/source"
)

// The kinds of token. Binary operators come first, loosest to tightest.
const (
	Open lexer.TokenType = iota + 1
	Iff
	Differs
	Implies
	ImpliedBy
	Nor
	Or
	Xor
	Nand
	And
	Same    // == between formulas
	Unequal // != between formulas
	Shifts  // >> and <<, sympy's implications
	Plus

	Not
	Close
	Compare
	Times
	Function // a name or keyword that the reader has found to be called
	Name
	Quoted
	Number
	True
	False
	Mark    // punctuation that no formula holds
	String  // quoted text that is no name
	LineEnd // only where lines matter
)

// Language is a lexer.Definition driven by tables. Participle's own lexers
// run a regular expression per token, which is thirty times slower.
type Language struct {
	Spellings     map[lexer.TokenType]string // spellings, separated by spaces
	Keywords      map[string]lexer.TokenType // in lower case
	LineComments  []string
	Quotes        map[rune]rune            // opening to closing
	Verbatim      map[rune]lexer.TokenType // quotes without escapes, and what they make
	StartsName    func(rune) bool
	ContinuesName func(rune) bool
	Subscripts    bool // a name may go on with [0] or [i, j]
	Lines         bool // a line's end outside brackets is a token, and its first token's column is its indentation
	ImpliesToLeft bool // a => b => c is (a => b) => c
	// Advice, if set, says what to write in place of the unexpected thing at an offset, or "".
	Advice func(text string, offset int) string

	byFirstByte [256][]spelling
	asciiInName [utf8.RuneSelf]bool
}

type spelling struct {
	text string
	kind lexer.TokenType // 0 starts a line comment
}

// Prepare indexes the tables, and must be called before any text is read.
func (l *Language) Prepare() *Language {
	add := func(s spelling) { l.byFirstByte[s.text[0]] = append(l.byFirstByte[s.text[0]], s) }
	for kind, texts := range l.Spellings {
		for text := range strings.FieldsSeq(texts) {
			add(spelling{text, kind})
		}
	}
	for _, text := range l.LineComments {
		add(spelling{text: text})
	}
	for _, spellings := range l.byFirstByte {
		slices.SortFunc(spellings, func(a, b spelling) int { return cmp.Compare(len(b.text), len(a.text)) })
	}
	for c := range l.asciiInName {
		l.asciiInName[c] = l.ContinuesName(rune(c))
	}
	return l
}

// Symbols names the tokens that grammars refer to.
func (l *Language) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": Name, "Quoted": Quoted, "Number": Number, "Mark": Mark,
		"String": String, "LineEnd": LineEnd,
	}
}

// Lex returns the tokens of r.
func (l *Language) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	return &scanner{Language: l, file: file}, nil
}

// From yields the tokens from an offset on, up to the end or a fault, for looking ahead.
func (l *Language) From(file *source.File, offset int) iter.Seq[lexer.Token] {
	return func(yield func(lexer.Token) bool) {
		s := scanner{Language: l, file: file, offset: offset}
		for {
			if token, err := s.Next(); err != nil || token.EOF() || !yield(token) {
				return
			}
		}
	}
}

// End returns where the token at an offset ends, with its quotes.
func (l *Language) End(file *source.File, offset int) int {
	s := scanner{Language: l, file: file, offset: offset}
	_, _ = s.Next() // it has been read before
	return s.offset
}

// fault reports something unexpected, with the language's advice.
func (l *Language) fault(file *source.File, offset int, cause string) error {
	if l.Advice != nil {
		if advice := l.Advice(file.Text, offset); advice != "" {
			cause += "; " + advice
		}
	}
	return file.Errorf(offset, "%s", cause)
}

// scanner yields the tokens of a file. It fills in only the offset of a
// position and its line, from 0; errors work out the rest.
type scanner struct {
	*Language
	file   *source.File
	offset int
	line   int
	layout layout
}

// Next returns the next token.
func (s *scanner) Next() (token lexer.Token, err error) {
	err = s.read(&token)
	return token, err
}

func (s *scanner) read(token *lexer.Token) error {
	if s.Lines {
		return s.readInLine(token)
	}
	return s.readAnywhere(token)
}

func (s *scanner) readAnywhere(token *lexer.Token) (err error) {
	end := s.offset
	if err := s.skipBlanks(); err != nil {
		return err
	}
	if s.offset == len(s.file.Text) {
		*token = lexer.EOFToken(lexer.Position{Offset: end})
		return nil
	}
	token.Pos.Offset, token.Pos.Line = s.offset, s.line
	token.Type, token.Value, err = s.scan()
	return err
}

func (s *scanner) skipBlanks() error {
	text := s.file.Text
	for s.offset < len(text) {
		rest := text[s.offset:]
		switch c := rest[0]; {
		case c == ' ' || c == '\t' || c == '\f' || c == '\v':
			s.offset++
		case c == '\n':
			if s.Lines && s.layout.brackets <= 0 {
				return nil
			}
			s.offset++
			s.line++
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(rest)
			if !unicode.IsSpace(r) {
				return nil
			}
			s.offset += size
		case s.asciiInName[c]:
			return nil
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				return s.file.Errorf(s.offset, "this comment is never closed")
			}
			s.offset += len(comment) + len("/**/")
			s.line += strings.Count(comment, "\n")
		default:
			if symbol, ok := s.symbolAt(rest); !ok || symbol.kind != 0 {
				return nil
			}
			comment, _, _ := strings.Cut(rest, "\n")
			s.offset += len(comment)
		}
	}
	return nil
}

func (s *scanner) symbolAt(rest string) (spelling, bool) {
	for _, symbol := range s.byFirstByte[rest[0]] {
		if len(symbol.text) == 1 || strings.HasPrefix(rest, symbol.text) {
			return symbol, true
		}
	}
	return spelling{}, false
}

func (s *scanner) scan() (lexer.TokenType, string, error) {
	rest := s.file.Text[s.offset:]
	if symbol, ok := s.symbolAt(rest); ok {
		s.offset += len(symbol.text)
		return symbol.kind, symbol.text, nil
	}
	first, size := utf8.DecodeRuneInString(rest)
	if s.StartsName(first) || first == '$' {
		word := s.word(rest, size)
		kind := s.kindOf(word)
		if s.Subscripts && kind == Name && len(word) < len(rest) && rest[len(word)] == '[' {
			word = s.subscripted(rest, len(word))
		}
		return kind, word, nil
	}
	if '0' <= first && first <= '9' {
		return Number, s.word(rest, size), nil
	}
	if kind, ok := s.Verbatim[first]; ok {
		end := size + strings.IndexAny(rest[size:], rest[:size]+"\n")
		if end < size || rest[end] == '\n' {
			return 0, "", s.fault(s.file, s.offset, "this quote is never closed")
		}
		s.offset += end + size
		return kind, rest[size:end], nil
	}
	if closing, ok := s.Quotes[first]; ok {
		name, err := s.quoted(size, closing)
		return Quoted, name, err
	}
	return 0, "", s.fault(s.file, s.offset, fmt.Sprintf("unexpected character %q", first))
}

func (s *scanner) word(rest string, end int) string {
	for end < len(rest) {
		if c := rest[end]; c < utf8.RuneSelf {
			if !s.asciiInName[c] {
				break
			}
			end++
		} else if r, size := utf8.DecodeRuneInString(rest[end:]); s.ContinuesName(r) {
			end += size
		} else {
			break
		}
	}
	s.offset += end
	return rest[:end]
}

// subscripted extends the name that ends at end by its subscripts, without their spaces.
func (s *scanner) subscripted(rest string, end int) string {
	start := s.offset - end
	for strings.HasPrefix(rest[end:], "[") {
		inside := strings.IndexFunc(rest[end+1:], func(r rune) bool { return !s.ContinuesName(r) && r != ',' && r != ' ' && r != '-' })
		if inside <= 0 || rest[end+1+inside] != ']' || hasGap(rest[end+1:end+1+inside]) {
			break
		}
		s.offset = start
		end = len(s.word(rest, end+inside+len("[]")))
	}
	return strings.ReplaceAll(rest[:end], " ", "")
}

// hasGap reports whether an index is empty or of several words, as in a[b or c].
func hasGap(indices string) bool {
	for index := range strings.SplitSeq(indices, ",") {
		if index = strings.TrimSpace(index); index == "" || strings.Contains(index, " ") {
			return true
		}
	}
	return false
}

func (s *scanner) kindOf(word string) lexer.TokenType {
	const longestKeyword = len("$false")
	if last := word[len(word)-1]; len(word) <= longestKeyword && last > '9' {
		if kind, ok := s.Keywords[strings.ToLower(word)]; ok {
			return kind
		}
	}
	if word[0] == '$' && !s.StartsName('$') {
		return Mark
	}
	return Name
}

// quoted reads a name with Go's escapes; a backslash that starts none is itself.
func (s *scanner) quoted(opening int, closing rune) (string, error) {
	var name strings.Builder
	for rest := s.file.Text[s.offset+opening:]; rest != "" && rest[0] != '\n'; {
		r, size := utf8.DecodeRuneInString(rest)
		tail := rest[size:]
		if r == closing {
			if name.Len() == 0 {
				return "", s.file.Errorf(s.offset, "a name cannot be empty")
			}
			s.offset = len(s.file.Text) - len(tail)
			return name.String(), nil
		}
		if r == '\\' {
			if escaped, _, after, err := strconv.UnquoteChar(rest, byte(closing)); err == nil {
				r, tail = escaped, after
			}
		}
		name.WriteRune(r)
		rest = tail
	}
	return "", s.fault(s.file, s.offset, "this quote is never closed")
}

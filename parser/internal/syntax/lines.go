package syntax

import "github.com/alecthomas/participle/v2/lexer"

// layout is where a scanner stands in a language whose lines matter.
type layout struct {
	brackets int  // that are open; a line goes on inside them
	begun    bool // the line has had a token
}

// readInLine ends every line that has a token with a LineEnd, the file's last one too.
func (s *scanner) readInLine(token *lexer.Token) error {
	text := s.file.Text
	for {
		start := s.offset
		if err := s.skipBlanks(); err != nil {
			return err
		}
		switch atEnd := s.offset == len(text); {
		case s.layout.begun && (atEnd || text[s.offset] == '\n'):
			*token, s.layout = lexer.Token{Type: LineEnd, Pos: lexer.Position{Offset: start, Line: s.line}}, layout{}
			return nil
		case !atEnd && text[s.offset] == '\n':
			s.offset++
			s.line++
			continue
		}
		err := s.readAnywhere(token)
		if !s.layout.begun {
			token.Pos.Column, s.layout.begun = Indentation(text[start:]), true
		}
		s.layout.brackets += Nesting(token)
		return err
	}
}

// Nesting returns 1 for an opening bracket of any shape, -1 for a closing one, and otherwise 0.
func Nesting(token *lexer.Token) int {
	switch {
	case token.Type == Open, IsMark(token, "["), IsMark(token, "{"):
		return 1
	case token.Type == Close, IsMark(token, "]"), IsMark(token, "}"):
		return -1
	}
	return 0
}

// Indentation returns the width of a line's leading blanks, with a tab stop every eight.
func Indentation(line string) (width int) {
	for _, c := range line {
		switch c {
		case ' ':
			width++
		case '\t':
			width += 8 - width%8
		default:
			return width
		}
	}
	return width
}

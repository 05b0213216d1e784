package text

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

func mayBeCalled(kind lexer.TokenType) bool {
	return kind == syntax.Name || kind == syntax.And || kind == syntax.Or || kind == syntax.Xor
}

// opensBracket reports whether a bracket comes next on the same line.
func opensBracket(rest string) bool {
	for i := range len(rest) {
		if c := rest[i]; c != ' ' && c != '\t' {
			return c == '('
		}
	}
	return false
}

// markCall makes a word before a bracket a function, unless it is an operator there.
func (r *reader) markCall(token *lexer.Token) error {
	isKeyword := token.Type != syntax.Name
	switch {
	case isKeyword && !reading.IsLetters(token.Value):
		return nil
	case !isKeyword && !r.BeforeOperand() && token.Pos.Line == r.last.Line:
		return nil // an operator is missing before it, or is misspelled
	case !isKeyword || r.BeforeOperand():
	case token.Pos.Line == r.last.Line || !r.Complete():
		return nil
	case r.hasComma && r.hasSeveralArguments(token):
	case r.hasCall && r.File.Text[token.Pos.Offset+len(token.Value)] == '(':
		return r.File.Errorf(token.Pos.Offset, `this could be a new formula or go on with the last; end the last with ";", or put a space before the bracket to go on`)
	default:
		return nil
	}
	token.Type, r.hasCall = syntax.Function, true
	return nil
}

// hasSeveralArguments looks for a comma in the bracket after a keyword that opens a line.
func (r *reader) hasSeveralArguments(keyword *lexer.Token) bool {
	depth := 0
	for token := range r.Language.From(r.File, keyword.Pos.Offset+len(keyword.Value)) {
		switch token.Type {
		case syntax.Open:
			depth++
		case syntax.Close:
			depth--
		}
		if depth == 0 || depth == 1 && syntax.IsMark(&token, ",") {
			return depth == 1
		}
	}
	return false
}

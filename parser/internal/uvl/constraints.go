package uvl

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

// constrain adds a constraint, whose last token only ends it.
func (r *reader) constrain(tokens []lexer.Token) error {
	if err := r.refuseArithmetic(tokens); err != nil {
		return err
	}
	r.expression.File = r.file
	start := tokens[0].Pos.Offset
	for len(tokens) > 1 {
		used, err := r.shift(tokens)
		if err != nil {
			return err
		}
		tokens = tokens[used:]
	}
	constraint, err := r.expression.Finish(&tokens[0])
	r.Require(constraint, r.file.At(start), r.file.Text[start:tokens[0].Pos.Offset])
	return err
}

func isName(token *lexer.Token) bool { return token.Type == syntax.Name || token.Type == syntax.Quoted }

// shift takes an operator or a dotted name.
func (r *reader) shift(tokens []lexer.Token) (used int, err error) {
	first := &tokens[0]
	if first.Type == syntax.Number {
		return 0, syntax.Unexpected(r.file, nil, first, "a name that begins with a digit goes in quotes")
	}
	if !isName(first) || r.expression.AfterOperand() {
		return 1, r.expression.Shift(first)
	}
	path := []string{first.Value}
	for used = 1; used+2 < len(tokens) && syntax.IsMark(&tokens[used], ".") && isName(&tokens[used+1]); used += 2 {
		path = append(path, tokens[used+1].Value)
	}
	at := r.file.At(first.Pos.Offset)
	name, err := join(path, at)
	if err != nil {
		return 0, err
	}
	feature, err := r.Find(r.prefix+name, at)
	r.expression.Push(feature)
	return used, err
}

// refuseArithmetic looks for a comparison, which every constraint past the Boolean level has.
func (r *reader) refuseArithmetic(tokens []lexer.Token) error {
	comparison := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Type == syntax.Compare })
	if comparison < 0 {
		return nil
	}
	at := r.file.At(tokens[comparison].Pos.Offset)
	if before, after := r.file.Text[:at.Offset], r.file.Text[at.Offset:]; strings.HasPrefix(after, "<->") || strings.HasSuffix(before, "-") {
		return at.Errorf("UVL writes an implication as => and an equivalence as <=>")
	}
	for i, token := range tokens[:len(tokens)-1] {
		if token.Type == syntax.Name && tokens[i+1].Type == syntax.Open {
			return beyondBoolean(r.file.At(token.Pos.Offset), "arithmetic constraints with aggregate functions ("+source.Clip(token.Value)+")")
		}
	}
	return beyondBoolean(at, "arithmetic and string constraints")
}

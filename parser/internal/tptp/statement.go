package tptp

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

func (r *reader) step(token *lexer.Token) error {
	switch r.place {
	case afterRole:
		if syntax.IsMark(token, "-") {
			r.place = inSubrole
			return nil
		}
		return r.expect(token, ",", r.body)
	case inFormula:
		return r.formula(token)
	case beforeDot:
		return r.expect(token, ".", betweenStatements)
	}
	return r.skip(token)
}

func (r *reader) expect(token *lexer.Token, mark string, next place) error {
	if !syntax.IsMark(token, mark) {
		return syntax.Unexpected(r.File, &r.last, token, form)
	}
	r.place = next
	return nil
}

func (r *reader) formula(token *lexer.Token) error {
	switch {
	case r.isFirstOrder(token):
		return r.firstOrder(token)
	case token.Type == syntax.Quoted && r.File.Text[token.Pos.Offset] == '"':
		return r.File.Errorf(token.Pos.Offset, "double quotes make a distinct object, which is a term and no formula; an atom takes single quotes")
	case token.Type == syntax.Number:
		return r.File.Errorf(token.Pos.Offset, "a number is a term and no formula; the constants are $true and $false")
	case syntax.IsMark(token, ",") || token.Type == syntax.Close && !r.InBrackets():
		return r.endFormula(token)
	case syntax.IsMark(token, ".") && r.Complete():
		return r.File.Errorf(token.Pos.Offset, `the statement's closing ")" is missing`)
	}
	r.start = cmp.Or(r.start, token.Pos.Offset)
	atom := withoutBackQuote(*token)
	return r.Shift(&atom)
}

// withoutBackQuote returns `Abc as the name that 'Abc' is.
func withoutBackQuote(token lexer.Token) lexer.Token {
	if token.Type == syntax.Name && len(token.Value) > 1 {
		token.Value = strings.TrimPrefix(token.Value, "`")
	}
	return token
}

// skip passes over a subrole, a type or annotations, up to what ends it.
func (r *reader) skip(token *lexer.Token) error {
	after := r.File.Text[token.Pos.Offset+1:]
	switch closes := token.Type == syntax.Close || syntax.IsMark(token, "]"); {
	case token.Type == syntax.Open || syntax.IsMark(token, "["):
		r.skipped++
	case closes && r.skipped > 0:
		r.skipped--
	case syntax.IsMark(token, ".") && (after == "" || after[0] <= ' '): // unlike the point of a number
		return r.File.Errorf(token.Pos.Offset, "the statement ends with a bracket still open")
	case r.skipped == 0 && r.place == inSubrole && (closes || syntax.IsMark(token, ",")):
		return r.expect(token, ",", r.body)
	case r.skipped == 0 && (token.Type == syntax.Close || r.place == inType && syntax.IsMark(token, ",")):
		wasType := r.place == inType
		r.endBody(token)
		if wasType {
			return r.declare(token)
		}
	case r.place == inType && len(r.declaration) <= len(atomType):
		r.declaration = append(r.declaration, withoutBackQuote(*token))
	}
	return nil
}

func (r *reader) endBody(next *lexer.Token) {
	if r.place = inAnnotations; next.Type == syntax.Close {
		r.place = beforeDot
	}
}

// atomType is the one declaration of a propositional problem, with "" for the atom.
var atomType = []string{"", ":", "$o"}

func (r *reader) declare(next *lexer.Token) error {
	for i, token := range r.declaration {
		if i == len(atomType) || i > 0 && token.Value != atomType[i] || i == 0 && token.Type != syntax.Name && token.Type != syntax.Quoted {
			return r.firstOrder(&token)
		}
	}
	if len(r.declaration) < len(atomType) {
		return r.File.Errorf(next.Pos.Offset, "expected a declaration such as p: $o")
	}
	r.Declare(r.declaration[0].Value)
	r.declaration = r.declaration[:0]
	return nil
}

func (r *reader) firstOrder(token *lexer.Token) error {
	return r.File.Errorf(token.Pos.Offset, "first-order input is not supported: %s belongs to no propositional formula", syntax.Describe(token))
}

func (r *reader) isFirstOrder(token *lexer.Token) bool {
	switch token.Type {
	case syntax.Name:
		return unicode.IsUpper(rune(token.Value[0])) && token.Value[0] < unicode.MaxASCII
	case syntax.Open:
		return r.AfterOperand()
	case syntax.Mark:
		return slices.Contains([]string{"!", "?", "=", "!=", "@", "^"}, token.Value)
	}
	return false
}

func (r *reader) begin(head *head) error {
	r.place, r.body, r.side, r.last = afterRole, inFormula, &r.axioms, head.Role
	if !r.selects(head.Name) {
		r.body = inAnnotations
		return nil
	}
	switch head.Role.Value {
	case "type":
		r.body = inType
	case "conjecture":
		r.side = &r.conjectures
	case "axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "negated_conjecture", "plain":
	default:
		return r.File.Errorf(head.Role.Pos.Offset, "the role %s is not supported", syntax.Describe(&head.Role))
	}
	return nil
}

func (r *reader) endFormula(next *lexer.Token) error {
	root, err := r.Finish(next)
	r.endBody(next)
	if r.Constraints {
		r.side.written = append(r.side.written, reading.Written(root, r.File, r.start, next.Pos.Offset))
	}
	r.start = 0
	if len(r.open) > 0 {
		for i := range r.Places {
			r.Places[i] = int32(r.open[0].offset)
		}
	}
	r.side.formulas, r.side.places, r.Places = append(r.side.formulas, root), append(r.side.places, r.Places...), r.Places[:0]
	return err
}

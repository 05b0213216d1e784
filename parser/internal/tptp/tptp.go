// Package tptp reads propositional problems in the syntax of the TPTP library.
package tptp

import (
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

var language = sync.OnceValue(func() *syntax.Language {
	return (&syntax.Language{
		Spellings: map[lexer.TokenType]string{
			syntax.Open: "(", syntax.Close: ")", syntax.Not: "~", syntax.And: "&", syntax.Or: "|",
			syntax.Implies: "=>", syntax.ImpliedBy: "<=", syntax.Iff: "<=>", syntax.Differs: "<~>",
			syntax.Nor: "~|", syntax.Nand: "~&",
			syntax.Mark: ", . [ ] : ! ? = != @ ^ > < * + - / { } ;",
		},
		Keywords:      map[string]lexer.TokenType{"$true": syntax.True, "$false": syntax.False},
		LineComments:  []string{"%", "#"},
		Quotes:        map[rune]rune{'\'': '\'', '"': '"'},
		StartsName:    func(r rune) bool { return r == '`' || spell.StartsName(r) },
		ContinuesName: func(r rune) bool { return r != '.' && spell.ContinuesName(r) },
	}).Prepare()
})

// window is an include, the head of a statement, or a stretch of its body.
type window struct {
	Body    syntax.Production `parser:"  @@"`
	Include *include          `parser:"| 'include' '(' @@ ')' '.'"`
	Head    *head             `parser:"| @@"`
}

type include struct {
	Path  lexer.Token `parser:"@Quoted"`
	Names []selected  `parser:"( ',' ( '*' | '[' @@ ( ',' @@ )* ']' ) )?"`
}

type selected struct {
	Name lexer.Token `parser:"@(Name | Quoted | Number)"`
}

type head struct {
	Name string      `parser:"('fof' | 'cnf' | 'tff' | 'tcf' | 'thf') '(' ('+' | '-')? @(Name | Quoted | Number) ','"`
	Role lexer.Token `parser:"@Name"`
}

// place is how far into a statement the reader is.
type place uint8

const (
	betweenStatements place = iota
	afterRole
	inSubrole
	inFormula
	inType
	inAnnotations // or in a formula that an include does not select
	beforeDot
)

const form = "a propositional TPTP statement is fof(name, role, formula). or likewise cnf, tff, tcf or thf, or include('file')."

// side gathers the axioms or the conjectures, with the places of their occurrences.
type side struct {
	formulas []formula.Ref
	places   []int32
	written  []reading.Constraint
}

type reader struct {
	syntax.Expression
	reading.Options
	grammar             *participle.Parser[window]
	axioms, conjectures side
	open                []inclusion
	includes            reading.Includes

	place       place
	start       int           // of the current formula, or 0 before its first token
	side        *side         // of the current statement
	body        place         // what follows its role
	skipped     int           // brackets that are open in its subrole, type or annotations
	declaration []lexer.Token // of its type, without brackets
	last        lexer.Token
}

// Detect reports whether a file begins with a statement.
func Detect(file *source.File) bool {
	opening := reading.Opening(file)
	afterWord := strings.TrimLeft(opening, "abcdefghijklmnopqrstuvwxyz")
	word := opening[:len(opening)-len(afterWord)]
	if !slices.Contains([]string{"fof", "cnf", "tff", "thf", "tcf", "tpi", "include"}, word) {
		return false
	}
	if reading.FirstCall(file) == word {
		return true
	}
	// With the bracket on a later line it could be two formulas of the text language, up to a comma or a full stop.
	inside, opens := strings.CutPrefix(reading.SkipComments(afterWord), "(")
	end := strings.IndexAny(inside, ",()")
	return opens && end >= 0 && (inside[end] == ',' || inside[end] == ')' && strings.HasPrefix(strings.TrimSpace(inside[end+1:]), "."))
}

// Read returns axioms => conjectures, or the axioms if there is no conjecture.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{Expression: syntax.Expression{Language: language()}, Options: options}
	r.grammar = participle.MustBuild[window](participle.Lexer(language()), participle.ParseTypeWith(r.rest), participle.UseLookahead(0))
	if err := r.read(file); err != nil {
		return nil, err
	}
	doc := &reading.Result{Conjecture: len(r.conjectures.formulas) > 0, Places: append(r.axioms.places, r.conjectures.places...)}
	root := r.Builder.And(r.axioms.formulas...)
	switch hasAxioms := len(r.axioms.formulas) > 0; {
	case hasAxioms && doc.Conjecture:
		root = r.Builder.Implies(root, r.Builder.And(r.conjectures.formulas...))
	case doc.Conjecture:
		root = r.Builder.And(r.conjectures.formulas...)
	case !hasAxioms:
		return nil, file.Errorf(0, "the input is empty: it holds no formula")
	default:
		doc.Constraints = r.axioms.written
	}
	doc.Formula = r.Builder.Build(r.Vars(), root)
	return doc, nil
}

func (r *reader) read(file *source.File) error {
	if err := file.RequireText(); err != nil {
		return err
	}
	r.File = file
	isInclude, afterComma := false, false
	grammar := syntax.Grammar[window]{Language: language(), Parser: r.grammar, Form: form, Ends: func(last *lexer.Token, count int) bool {
		isInclude = count == 1 && last.Value == "include" || count > 1 && isInclude
		isRole := r.place == betweenStatements && !isInclude && afterComma && count > 1
		afterComma = syntax.IsMark(last, ",")
		return isRole || syntax.IsMark(last, ".") || count == syntax.WindowTokens && r.place != betweenStatements
	}}
	err := syntax.ParseWindows(file, grammar, func(w *window) error {
		if w.Head != nil {
			return r.begin(w.Head)
		} else if w.Include == nil {
			return nil
		}
		return r.include(w.Include)
	})
	if err == nil && r.place != betweenStatements {
		return file.Errorf(len(strings.TrimRight(file.Text, " \t\n")), "unexpected end of input; %s", form)
	}
	return err
}

// rest is the custom production for all that follows a statement's head.
func (r *reader) rest(tokens *lexer.PeekingLexer) (syntax.Production, error) {
	if r.place == betweenStatements {
		return nil, participle.NextMatch
	}
	for token := tokens.Next(); !token.EOF(); token = tokens.Next() {
		if err := r.step(token); err != nil {
			return nil, err
		}
		r.last = *token
	}
	return formula.True, nil
}

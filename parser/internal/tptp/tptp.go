// Package tptp reads propositional problems in the syntax of the TPTP library.
package tptp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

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
			syntax.Mark: ", . [ ] : ! ? = != @ ^ > * + - /",
		},
		Keywords:      map[string]lexer.TokenType{"$true": syntax.True, "$false": syntax.False},
		LineComments:  []string{"%", "#"},
		Quotes:        map[rune]rune{'\'': '\'', '"': '"'},
		StartsName:    spell.StartsName,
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
	Names []string    `parser:"( ',' '[' @(Name | Quoted | Number) ( ',' @(Name | Quoted | Number) )* ']' )?"`
}

type head struct {
	Name string      `parser:"('fof' | 'cnf') '(' @(Name | Quoted | Number) ','"`
	Role lexer.Token `parser:"@Name ','"`
}

// place is how far into a statement the reader is.
type place uint8

const (
	betweenStatements place = iota
	inFormula
	inAnnotations // or in a formula that an include does not select
	beforeDot
)

const form = "a propositional TPTP statement is fof(name, role, formula). or cnf(...). or include('file')."

// maxIncludes stops files that include each other many times over.
const maxIncludes = 1000

// side gathers the axioms or the conjectures, with the places of their occurrences.
type side struct {
	formulas []formula.Ref
	places   []int32
}

type reader struct {
	syntax.Expression
	grammar             *participle.Parser[window]
	axioms, conjectures side
	open                []inclusion
	includes            int

	place   place
	side    *side // of the current statement
	skipped int   // brackets that are open in its annotations
}

// inclusion is an include that is being read.
type inclusion struct {
	path   string
	offset int
	names  []string
}

// Detect reports whether a file begins with a statement.
func Detect(file *source.File) bool {
	return slices.Contains([]string{"fof", "cnf", "tff", "thf", "tcf", "include"}, reading.FirstCall(file))
}

// Read returns axioms => conjectures, or the axioms if there is no conjecture.
func Read(file *source.File, _ reading.Options) (*reading.Result, error) {
	r := &reader{}
	r.grammar = participle.MustBuild[window](participle.Lexer(language()), participle.ParseTypeWith(r.body))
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
	}
	doc.Formula = r.Builder.Build(r.Vars(), root)
	return doc, nil
}

func (r *reader) read(file *source.File) error {
	r.File = file
	const headTokens = 6
	isInclude := false
	grammar := syntax.Grammar[window]{Language: language(), Parser: r.grammar, Form: form, Ends: func(last *lexer.Token, count int) bool {
		isInclude = count == 1 && last.Value == "include" || count > 1 && isInclude
		if r.place == betweenStatements {
			return syntax.IsMark(last, ".") || count == headTokens && !isInclude
		}
		return syntax.IsMark(last, ".") || count == syntax.WindowTokens
	}}
	err := syntax.ParseWindows(file, grammar, func(w *window) error {
		if w.Head != nil {
			return r.begin(w.Head)
		} else if w.Include == nil {
			return nil
		}
		defer func() { r.File = file }()
		return r.include(w.Include)
	})
	if err == nil && r.place != betweenStatements {
		return file.Errorf(len(strings.TrimRight(file.Text, " \t\n")), "unexpected end of input; %s", form)
	}
	return err
}

// body is the custom production for all that follows a statement's head.
func (r *reader) body(tokens *lexer.PeekingLexer) (syntax.Production, error) {
	if r.place == betweenStatements {
		return nil, participle.NextMatch
	}
	for token := tokens.Next(); !token.EOF(); token = tokens.Next() {
		if err := r.step(token); err != nil {
			return nil, err
		}
	}
	return formula.True, nil
}

func (r *reader) step(token *lexer.Token) error {
	switch {
	case r.place == inFormula && r.isFirstOrder(token):
		return r.File.Errorf(token.Pos.Offset, "first-order input is not supported: %s belongs to no propositional formula", syntax.Describe(token))
	case r.place == inFormula && (syntax.IsMark(token, ",") || token.Type == syntax.Close && !r.InBrackets()):
		return r.endFormula(token)
	case r.place == inFormula:
		return r.Shift(token)
	case r.place == beforeDot && !syntax.IsMark(token, "."):
		return r.File.Errorf(token.Pos.Offset, "unexpected %s; %s", syntax.Describe(token), form)
	case r.place == beforeDot:
		r.place = betweenStatements
	case token.Type == syntax.Open:
		r.skipped++
	case token.Type == syntax.Close && r.skipped > 0:
		r.skipped--
	case token.Type == syntax.Close:
		r.place = beforeDot
	}
	return nil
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
	r.place, r.side = inFormula, &r.axioms
	if slices.ContainsFunc(r.open, func(i inclusion) bool { return i.names != nil && !slices.Contains(i.names, head.Name) }) {
		r.place = inAnnotations
		return nil
	}
	switch head.Role.Value {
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
	if r.place = inAnnotations; next.Type == syntax.Close {
		r.place = beforeDot
	}
	if len(r.open) > 0 {
		for i := range r.Places {
			r.Places[i] = int32(r.open[0].offset)
		}
	}
	r.side.formulas, r.side.places, r.Places = append(r.side.formulas, root), append(r.side.places, r.Places...), r.Places[:0]
	return err
}

func (r *reader) include(statement *include) error {
	name, offset := statement.Path.Value, statement.Path.Pos.Offset
	path, found := findInclude(name, r.File.Name)
	switch r.includes++; {
	case !found:
		return r.File.Errorf(offset, "cannot find %q beside this file or in the folder that $TPTP names", name)
	case slices.ContainsFunc(r.open, func(i inclusion) bool { return i.path == path }):
		return r.File.Errorf(offset, "%q includes itself", name)
	case r.includes > maxIncludes:
		return r.File.Errorf(offset, "more includes than the limit of %d", maxIncludes)
	}
	file, err := source.ReadFile(path)
	if err != nil {
		return err
	}
	r.open = append(r.open, inclusion{path, offset, statement.Names})
	defer func() { r.open = r.open[:len(r.open)-1] }()
	return r.read(file)
}

// findInclude also looks two folders up, where the TPTP library's root is from its problems.
func findInclude(name, from string) (string, bool) {
	beside := filepath.Dir(from)
	for _, folder := range []string{beside, os.Getenv("TPTP"), filepath.Join(beside, "..", "..")} {
		path := name
		if !filepath.IsAbs(name) {
			path = filepath.Join(folder, name)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path, true
		}
	}
	return "", false
}

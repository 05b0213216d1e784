package productline

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/engine/diagnose"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser"
)

// WithConstraints is how an input must be read for Analyze and Why.
var WithConstraints = &detail.Options{Constraints: true}

// Place shows a constraint to its author.
type Place struct {
	File string `json:"file"`
	Line int    `json:"line,string"` // 0 for the whole file
	Text string `json:"text"`

	byNames string // a DIMACS clause whose variables have names
}

func (p Place) String() string {
	file, text := render.Cell(p.File, render.Text), strings.ReplaceAll(p.Text, "\t", " ")
	if strings.ContainsFunc(text, unicode.IsControl) {
		text = strconv.Quote(text)
	}
	if p.byNames != "" {
		text += "  (" + p.byNames + ")"
	}
	if p.Line == 0 {
		return file + ": " + text
	}
	return fmt.Sprintf("%s:%d: %s", file, p.Line, text)
}

// theory is a question's formula, of which some constraints may be named in an answer.
type theory struct {
	*diagnose.Theory
	formula  *formula.Formula
	named    []detail.Constraint
	isDIMACS bool
}

// theoryOf puts into the background some facts, and the constraints that are not wanted by name.
// A stored grammar has none by name.
func theoryOf(ctx context.Context, q query.Question, facts []formula.Lit, isNamed func(detail.Constraint) bool) (t theory, err error) {
	f, err := q.Weightless().Formula()
	if err != nil {
		return t, err
	}
	t.formula, t.isDIMACS = f, q.Input.Doc != nil && q.Input.Doc.Format == parser.DIMACS
	var background, roots []formula.Ref
	for _, l := range facts {
		background = append(background, l.Ref())
	}
	constraints := []detail.Constraint{{Root: f.Root()}}
	if q.Input.Doc != nil {
		constraints = q.Input.Doc.Detail.Constraints
	}
	for _, c := range constraints {
		if q.Input.Doc != nil && isNamed(c) {
			roots, t.named = append(roots, c.Root), append(t.named, c)
		} else {
			background = append(background, c.Root)
		}
	}
	t.Theory, err = diagnose.New(ctx, f, background, roots)
	return t, err
}

func (t theory) placesOf(constraints []int) []Place {
	return each(constraints, func(i int) Place {
		c := t.named[i]
		return Place{c.File, c.Line, c.Text, t.clauseByNames(c.Root)}
	})
}

// clauseByNames is empty where it would say no more than the input's own text.
func (t theory) clauseByNames(clause formula.Ref) string {
	literals, vars := []formula.Ref{clause}, t.formula.Vars()
	if !clause.IsLit() && !clause.Negated() && t.formula.Op(clause) == formula.Or {
		literals = t.formula.Operands(clause)
	}
	isGate := func(r formula.Ref) bool { return !r.IsLit() }
	isNamed := func(r formula.Ref) bool { return vars.Name(r.Lit().Var()) != strconv.Itoa(int(r.Lit().Var())+1) }
	if !t.isDIMACS || slices.ContainsFunc(literals, isGate) || !slices.ContainsFunc(literals, isNamed) {
		return ""
	}
	return strings.Join(each(choicesOf(vars, each(literals, formula.Ref.Lit)), choice.String), " | ")
}

// each never returns nil, so that JSON has a list.
func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// choice is an assumed literal.
type choice struct {
	name    string
	negated bool
}

func choicesOf(vars *formula.Vars, literals []formula.Lit) []choice {
	return each(literals, func(l formula.Lit) choice { return choice{vars.Name(l.Var()), l.Negated()} })
}

func (c choice) signed(name string) string {
	if c.negated {
		return "-" + name
	}
	return name
}

// String returns the literal as --assume takes it.
func (c choice) String() string { return c.signed(spell.InList(c.name)) }

// MarshalText returns the literal as a request takes it, which needs quotes only where a name could pass for a negation.
func (c choice) MarshalText() ([]byte, error) {
	if strings.HasPrefix(c.name, "-") {
		return []byte(c.String()), nil
	}
	return []byte(c.signed(c.name)), nil
}

package search

import (
	"context"
	"math"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/formula"
)

// Encode returns a formula's clauses, with a helper for each gate that is defined both ways.
func Encode(ctx context.Context, f *formula.Formula) (*cnf.CNF, error) {
	return cnf.Convert(ctx, f, cnf.Options{Method: cnf.Tseitin, NoSimplify: true, MaxClauses: math.MaxInt32})
}

// NewProblem returns an input as clauses, unsimplified.
func NewProblem(ctx context.Context, in structure.Input, numbering []Var) (*simplify.Problem, error) {
	clauses, err := Encode(ctx, in.Formula)
	if err != nil {
		return nil, err
	}
	return newProblem(in, clauses, numbering), nil
}

// newProblem says what each variable of an input's clauses means. If numbering is
// given, it has a new number for each of the input's own.
func newProblem(in structure.Input, clauses *cnf.CNF, numbering []Var) *simplify.Problem {
	p := &simplify.Problem{Variables: make([]simplify.Variable, clauses.NumVars()), Clauses: make([][]Lit, 0, clauses.Len())}
	number := func(v Var) Var {
		if int(v) < len(numbering) {
			return numbering[v]
		}
		return v
	}
	helper := structure.Variable{Hidden: in.Projected()}
	for v := range Var(len(p.Variables)) {
		meaning := helper
		if int(v) < len(in.Variables) {
			meaning = in.Variables[v]
		}
		p.Variables[number(v)] = simplify.Variable{Meaning: meaning, Origin: v}
	}
	var clause []Lit
	for i := range clauses.Len() {
		clause = clause[:0]
		for _, l := range clauses.Clause(i) {
			clause = append(clause, number(l.Var()).Lit(!l.Negated()))
		}
		p.Add(clause...)
	}
	return p
}

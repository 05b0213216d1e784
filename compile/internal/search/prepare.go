package search

import (
	"context"
	"math"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// Encode returns a part's clauses, with a helper for each gate that is defined both ways.
func Encode(ctx context.Context, part rewrite.Part) (*cnf.CNF, error) {
	return cnf.Convert(ctx, part.Formula, cnf.Options{Method: cnf.Tseitin, NoSimplify: true, MaxClauses: math.MaxInt32})
}

// prepare says what each variable means, and simplifies the clauses accordingly.
func prepare(ctx context.Context, part rewrite.Part, clauses *cnf.CNF, indifferent func(Var) bool) (*simplify.Problem, error) {
	p := &simplify.Problem{Variables: make([]simplify.Variable, clauses.NumVars()), Clauses: make([][]Lit, 0, clauses.Len())}
	for i := range p.Variables {
		v, variable := Var(i), &p.Variables[i]
		switch variable.Origin = v; {
		case i >= len(part.Outer):
			variable.Hidden = part.Vars().Projected()
		case !part.Vars().IsShown(v):
			variable.Hidden = true
		case indifferent(part.Outer[v]):
			p.Spoken = append(p.Spoken, part.Outer[v].Lit(true))
		default:
			variable.Speaks = []Lit{part.Outer[v].Lit(true)}
		}
	}
	for i := range clauses.Len() {
		p.Add(clauses.Clause(i)...)
	}
	return p, p.Simplify(ctx)
}

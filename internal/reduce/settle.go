package reduce

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// Encoders leave constants and copies of variables in their clauses. Those hide
// gates and groups, and make a formula look many times its size.

// Settled returns a problem of clauses without such variables. It returns any other
// problem as it is, and also one of which nothing would be left.
func (p *Problem) Settled(ctx context.Context) *Problem {
	conjuncts := rewrite.Conjuncts(p.Formula, p.Root())
	if !maySettle(p, conjuncts) {
		return p
	}
	c := &Clauses{Variables: slices.Clone(p.Variables), List: make([][]Lit, 0, len(conjuncts)), Fixed: slices.Clip(p.Fixed), ctx: ctx}
	eachClause(p, conjuncts, func(clause []Lit) { c.Add(clause...) })
	if c.settle(); ctx.Err() != nil || c.Unsatisfiable || len(c.List) == 0 || len(c.Variables) == len(p.Variables) {
		return p
	}
	var b formula.Builder
	settled := ProblemOf(&b, c.Build(&b, func(v Var) Var { return v }), c.Variables)
	settled.Fixed = c.Fixed
	return settled
}

// settle takes out the variables that propagation fixes or that copy another. It needs
// no model, and keeps the shape that an encoder gave the clauses.
func (p *Clauses) settle() {
	p.pass(p.propagateUnits, p.mergeEquivalent, p.dropRepeatedBinaries, p.renumber)
}

// maySettle reports whether all conjuncts are clauses, among which is a unit or a
// binary one that could lie on a cycle of implications.
func maySettle(in *Problem, conjuncts []Ref) bool {
	paired, may := make([]bool, 2*len(in.Variables)), false
	clausal := eachClause(in, conjuncts, func(clause []Lit) {
		if may = may || len(clause) == 1; len(clause) == 2 {
			may = may || paired[clause[0].Not()] && paired[clause[1].Not()]
			paired[clause[0]], paired[clause[1]] = true, true
		}
	})
	return clausal && may
}

// eachClause visits the clauses of conjuncts, or returns false at one that is
// neither a clause nor a short parity.
func eachClause(in *Problem, conjuncts []Ref, visit func(clause []Lit)) bool {
	var clause []Lit
	for _, r := range conjuncts {
		var is bool
		if clause, is = asClause(in.Formula, r, clause[:0]); is {
			visit(clause)
			continue
		}
		row, is := asParity(in.Formula, r)
		if !is || len(row.vars) >= shortestParity {
			return false
		}
		for values := range uint(1) << len(row.vars) {
			if bits.OnesCount(values)%2 == 1 == row.odd {
				continue
			}
			clause = clause[:0]
			for i, v := range row.vars {
				clause = append(clause, v.Lit(values>>i&1 == 0))
			}
			visit(clause)
		}
	}
	return true
}

package simplify

import (
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// revealDefined makes silent the hidden variables that the others define. They
// tell no more models apart, and the search may then branch on them.
//
// The test is Padoa's: take two copies of the clauses that share the variables
// that are not hidden, and ask whether the copies of a variable can differ.
func (p *Problem) revealDefined() {
	const maxConflicts = 500
	twins := cdcl.AllVars(len(p.Variables))
	var hidden []Var
	for v, variable := range p.Variables {
		if variable.Hidden && !variable.gone {
			twins[v], hidden = Var(len(twins)+len(hidden)), append(hidden, Var(v))
		}
	}
	if len(hidden) == 0 {
		return
	}
	solver := p.Solver()
	solver.Grow(len(twins) + len(hidden))
	var copied []Lit
	for _, clause := range p.Clauses {
		copied = copied[:0]
		for _, l := range clause {
			copied = append(copied, twins[l.Var()].Lit(!l.Negated()))
		}
		if !slices.Equal(copied, clause) {
			solver.Add(copied...)
		}
	}
	all, differs := cdcl.AllVars(solver.NumVars()), make([]bool, len(twins))
	limit, cancelled := solver.Visits+p.budget(500), p.meter(solver)
	for i, v := range hidden {
		if differs[v] || solver.Visits > limit || cancelled() {
			continue
		}
		solver.Visits += int64(len(all) / 8)
		last := solver.Conflicts + maxConflicts
		switch solver.Extend(all, []Lit{v.Lit(true), twins[v].Lit(false)}, func() bool { return solver.Conflicts > last || cancelled() }) {
		case cdcl.Impossible:
			p.Variables[v].Hidden = false
			solver.Add(v.Lit(true), twins[v].Lit(false))
			solver.Add(v.Lit(false), twins[v].Lit(true))
		case cdcl.Satisfied:
			for _, u := range hidden[i:] {
				differs[u] = differs[u] || solver.Model()[u] != solver.Model()[twins[u]]
			}
		case cdcl.Stopped:
		}
	}
}

package reduce

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// vivify assumes that a clause is false, one literal at a time, and propagates
// the other clauses. A literal that turns false by itself was not needed; a
// contradiction shows that the clause follows from the others. Fewer and
// shorter clauses connect fewer variables.
func (p *Clauses) vivify() {
	p.propagateUnits()
	solver, handles := p.solverWithHandles()
	work := p.allow(solver, p.budget(20))
	frequency := make([]int32, 2*len(p.Variables))
	var longestFirst []int
	for i, clause := range p.List {
		for _, l := range clause {
			frequency[l]++
		}
		if len(clause) > 2 {
			longestFirst = append(longestFirst, i)
		}
	}
	slices.SortStableFunc(longestFirst, func(i, j int) int { return len(p.List[j]) - len(p.List[i]) })
	var tried []Lit
	for _, i := range longestFirst {
		if work.fruitless() {
			break
		}
		solver.Remove(handles[i])
		tried = append(tried[:0], p.List[i]...)
		slices.SortStableFunc(tried, func(a, b Lit) int { return cmp.Compare(frequency[b], frequency[a]) })
		needed, follows := falsify(solver, tried)
		if follows || len(needed) < len(tried) {
			work.gain()
		}
		if solver.Backtrack(0); follows {
			p.List[i] = nil
			continue
		}
		p.List[i], _ = normal.Clause(append(p.List[i][:0], needed...))
		solver.Add(needed...)
	}
	p.sweep()
	p.fix(solver.Trail())
}

func falsify(solver *cdcl.Solver, clause []Lit) (needed []Lit, follows bool) {
	needed = clause[:0]
	for _, l := range clause {
		switch solver.Value(l) {
		case cdcl.True:
			return nil, true
		case cdcl.Unassigned:
			if solver.Decide(l.Not()); !solver.Propagate() {
				return nil, true
			}
			needed = append(needed, l)
		case cdcl.False:
		}
	}
	return needed, false
}

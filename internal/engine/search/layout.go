package search

import (
	"slices"

	"github.com/cfsat/cfsat/internal/reduce"
)

// layout is a problem's clauses sorted by the structure that they have.
type layout struct {
	variables  []reduce.Variable
	gates      []gate  // each after its inputs
	exclusions [][]Lit // at most one literal of each is true
	clauses    [][]Lit // the rest
}

func newLayout(p *reduce.Clauses) *layout {
	l := &layout{variables: p.Variables}
	owned := make([]bool, len(p.List))
	for _, found := range findGates(p) {
		g := gate{output: found.output}
		for _, i := range found.clauses {
			owned[i], g.clauses = true, append(g.clauses, p.List[i])
		}
		l.gates = append(l.gates, g)
	}
	var pairs, long [][]Lit
	for i, clause := range p.List {
		if len(clause) == 2 && !owned[i] {
			pairs = append(pairs, clause)
		} else if !owned[i] {
			long = append(long, clause)
		}
	}
	l.exclusions, pairs = reduce.Exclusions(2*len(p.Variables), pairs)
	l.clauses = slices.Concat(pairs, long)
	return l
}

// problem returns the layout as plain clauses again.
func (l *layout) problem() *reduce.Clauses {
	clauses := slices.Clone(l.clauses)
	for _, g := range l.gates {
		clauses = append(clauses, g.clauses...)
	}
	for _, group := range l.exclusions {
		clauses = reduce.AppendPairs(clauses, group)
	}
	return &reduce.Clauses{Variables: l.variables, List: clauses}
}

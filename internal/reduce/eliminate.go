package reduce

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/logic/normal"
)

// Replacing a variable's clauses by their resolvents forgets the variable. That
// keeps the count if the variable is hidden, or optional and defined by the others.

type eliminator struct {
	*Clauses
	occurrences [][]int32 // may still list removed clauses
	growth      int       // how many clauses an elimination may add
	definer     Definer
	resolvents  [][]Lit
	scratch     []Lit
}

func (p *Clauses) eliminate(growth int) {
	e := eliminator{Clauses: p, occurrences: p.occurrences(0), growth: growth}
	pairs := func(v Var) int { return len(e.occurrences[v.Lit(true)]) * len(e.occurrences[v.Lit(false)]) }
	var candidates []Var
	for v, variable := range p.Variables {
		if !variable.gone && !variable.Required() {
			candidates = append(candidates, Var(v))
		}
	}
	slices.SortStableFunc(candidates, func(a, b Var) int { return cmp.Compare(pairs(a), pairs(b)) })
	for _, v := range candidates {
		if e.try(v); p.spend(int64(100 + min(pairs(v), 1000))) {
			break
		}
	}
	p.sweep()
}

func (e *eliminator) live(l Lit) []int32 {
	e.occurrences[l] = slices.DeleteFunc(e.occurrences[l], func(i int32) bool { return e.List[i] == nil })
	return e.occurrences[l]
}

func (e *eliminator) try(v Var) {
	const maxPairs, maxLength = 400, 6 // longer resolvents join more than the variable did
	positive, negative := e.live(v.Lit(true)), e.live(v.Lit(false))
	if len(positive)*len(negative) > maxPairs {
		return
	}
	clauses := slices.Concat(positive, negative)
	definition := e.definer.Definition(e.Clauses, v, clauses)
	if definition == nil && !e.Variables[v].Hidden {
		return
	}
	e.resolvents = e.resolvents[:0]
	for i, first := range positive {
		for j, second := range negative {
			// Given a definition, resolvents of two other clauses follow from the rest.
			if definition != nil && !slices.Contains(definition, i) && !slices.Contains(definition, len(positive)+j) {
				continue
			}
			if !e.resolve(e.List[first], e.List[second], v) {
				continue
			}
			if len(e.resolvents) == len(clauses)+e.growth || len(e.scratch) > max(maxLength+e.growth/2, len(e.List[first]), len(e.List[second])) {
				return
			}
			e.resolvents = append(e.resolvents, slices.Clone(e.scratch))
		}
	}
	for _, i := range clauses {
		e.List[i] = nil
	}
	for _, resolvent := range e.resolvents {
		for _, l := range resolvent {
			e.occurrences[l] = append(e.occurrences[l], int32(len(e.List)))
		}
		e.List = append(e.List, resolvent)
	}
	e.Variables[v].gone = true
}

// resolve leaves the resolvent in scratch, or returns false for a tautology.
func (e *eliminator) resolve(a, b []Lit, v Var) bool {
	e.scratch = slices.DeleteFunc(append(append(e.scratch[:0], a...), b...), func(l Lit) bool { return l.Var() == v })
	resolvent, ok := normal.Clause(e.scratch)
	if ok {
		e.scratch = resolvent
	}
	return ok
}

package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

// Gates are peeled off from the outputs down: a variable is a gate once the only
// clauses that still mention it are its definition. That needs no numbering, and
// can find no cycle. A clause that stands in the way is set aside as a constraint.

// definition is clauses that leave a variable exactly one value, whatever the others have.
type definition struct {
	output  Var
	clauses []int32
}

type peeler struct {
	variables   []Variable
	clauses     [][]Lit
	occurrences lists.Lists[int32]
	taken       []bool  // of each clause: it is in a definition, or set aside
	left        []int32 // of each literal: its clauses that are not taken
	mixture     []int32 // the xor of their numbers, which finds the last one
	marks       []int32
	waiting     [2][]Var // variables to look at again; required ones are seldom gates
	found       []definition
}

// findDefinitions returns definitions that share no clause, each after those of its inputs.
func findDefinitions(variables []Variable, clauses [][]Lit) []definition {
	n := 2 * len(variables)
	p := &peeler{variables: variables, clauses: clauses, taken: make([]bool, len(clauses)),
		left: make([]int32, n), mixture: make([]int32, n), marks: make([]int32, n)}
	p.occurrences = lists.Build(n, func(add func(l, clause int32)) {
		for i, clause := range clauses {
			for _, l := range clause {
				if p.taken[i] = len(clause) == 1; !p.taken[i] {
					add(int32(l), int32(i))
				}
			}
		}
	})
	for l := range int32(n) {
		for _, i := range p.occurrences.Of(l) {
			p.left[l]++
			p.mixture[l] ^= i
		}
	}
	for v := range Var(len(variables)) {
		p.wake(v)
	}
	p.peel()
	for _, d := range p.setAsideStrangers() {
		if !slices.ContainsFunc(d.clauses, func(i int32) bool { return p.taken[i] }) {
			p.accept(d)
			p.peel()
		}
	}
	slices.Reverse(p.found)
	return p.found
}

func (p *peeler) numLeft(v Var) int { return int(p.left[v.Lit(true)] + p.left[v.Lit(false)]) }

// remaining appends the clauses of a literal that are not taken.
func (p *peeler) remaining(list []int32, l Lit) []int32 {
	for _, i := range p.occurrences.Of(int32(l)) {
		if !p.taken[i] {
			list = append(list, i)
		}
	}
	return list
}

func (p *peeler) wake(v Var) {
	rank := 0
	if p.variables[v].Required() {
		rank = 1
	}
	p.waiting[rank] = append(p.waiting[rank], v)
}

func (p *peeler) take(i int32) {
	p.taken[i] = true
	for _, l := range p.clauses[i] {
		p.left[l]--
		p.mixture[l] ^= i
		p.wake(l.Var())
	}
}

// accept records a definition, and sets the other clauses of its output aside.
func (p *peeler) accept(d definition) {
	p.found = append(p.found, d)
	for _, i := range p.remaining(p.remaining(nil, d.output.Lit(true)), d.output.Lit(false)) {
		p.take(i)
	}
}

func (p *peeler) peel() {
	for len(p.waiting[0])+len(p.waiting[1]) > 0 {
		stack := &p.waiting[1-min(len(p.waiting[0]), 1)]
		v := (*stack)[len(*stack)-1]
		*stack = (*stack)[:len(*stack)-1]
		if clauses := p.onlyDefinition(v); clauses != nil {
			p.accept(definition{v, clauses})
		}
	}
}

// setAsideStrangers peels on without the clauses that seem to define nothing.
// It returns the definitions that they might be, the least obstructed first.
func (p *peeler) setAsideStrangers() (candidates []definition) {
	claimed := make([]bool, len(p.clauses))
	for v := range Var(len(p.variables)) {
		if clauses := p.anyDefinition(v); clauses != nil {
			candidates = append(candidates, definition{v, clauses})
			for _, i := range clauses {
				claimed[i] = true
			}
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	for i, claimed := range claimed {
		if !claimed && !p.taken[i] {
			p.take(int32(i))
		}
	}
	p.peel()
	obstruction := func(d definition) int { return p.numLeft(d.output) - len(d.clauses) }
	slices.SortStableFunc(candidates, func(a, b definition) int { return obstruction(a) - obstruction(b) })
	return candidates
}

// function returns what a definition makes its output. The clauses of either literal say it all.
func (r *recovery) function(d definition, clauses [][]Lit) Ref {
	side, uses := d.output.Lit(false), 0
	for _, i := range d.clauses {
		if slices.Contains(clauses[i], side) {
			uses++
		}
	}
	if 2*uses > len(d.clauses) {
		side = side.Not()
	}
	var rests []Ref
	for _, i := range d.clauses {
		if at := slices.Index(clauses[i], side); at >= 0 {
			rests = append(rests, r.Or(slices.Delete(r.refs(clauses[i]), at, at+1)...))
		}
	}
	return r.And(rests...).NotIf(!side.Negated())
}

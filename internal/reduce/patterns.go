package reduce

import (
	"math"
	"slices"
)

// A definition is a conjunction of any width, or any function whose truth table fits a word.

const (
	maxInputs  = 6
	maxClauses = 1 << maxInputs
)

// columns holds the truth table of each input.
var columns = [maxInputs]uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}

// onlyDefinition returns all the clauses that are left of v, if they define it.
func (p *peeler) onlyDefinition(v Var) []int32 {
	if p.left[v.Lit(true)] == 0 || p.left[v.Lit(false)] == 0 {
		return nil
	}
	for _, l := range [2]Lit{v.Lit(true), v.Lit(false)} {
		if p.left[l] == 1 && len(p.clauses[p.mixture[l]]) == p.numLeft(v) {
			if clauses := p.conjunction(l); clauses != nil {
				return clauses
			}
		}
	}
	if p.numLeft(v) > maxClauses || len(p.occurrences.Of(int32(v.Lit(true)))) > maxClauses*maxClauses {
		return nil
	}
	var room [maxClauses]int32
	clauses := p.remaining(p.remaining(room[:0], v.Lit(true)), v.Lit(false))
	return p.function(v, clauses, clauses...)
}

// anyDefinition returns some of the clauses that are left of v that define it.
func (p *peeler) anyDefinition(v Var) []int32 {
	const maxPairs = 100
	yes, no := v.Lit(true), v.Lit(false)
	if p.left[yes] == 0 || p.left[no] == 0 {
		return nil
	}
	if clauses := p.conjunction(yes); clauses != nil {
		return clauses
	}
	if clauses := p.conjunction(no); clauses != nil || int64(p.left[yes])*int64(p.left[no]) > maxPairs {
		return clauses
	}
	var room [maxPairs + 1]int32
	clauses := p.remaining(p.remaining(room[:0], yes), no)
	for _, i := range clauses[:p.left[yes]] {
		for _, j := range clauses[p.left[yes]:] {
			if p.neverBothForce(v, i, j) {
				if found := p.function(v, clauses, i, j); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

func (p *peeler) neverBothForce(v Var, i, j int32) bool {
	return max(len(p.clauses[i]), len(p.clauses[j])) <= maxInputs+1 &&
		slices.ContainsFunc(p.clauses[i], func(l Lit) bool { return l.Var() != v && slices.Contains(p.clauses[j], l.Not()) })
}

// conjunction returns the clauses that make a literal the conjunction of others:
// one that says they imply it, and for each one that says it implies that.
func (p *peeler) conjunction(output Lit) (clauses []int32) {
	mark := func(withNumbers int32) {
		for _, i := range p.occurrences.Of(int32(output.Not())) {
			if pair := p.clauses[i]; len(pair) == 2 && !p.taken[i] {
				p.marks[(pair[0] ^ pair[1] ^ output.Not()).Not()] = (i + 1) * withNumbers
			}
		}
	}
	mark(1)
	defer mark(0)
	for _, i := range p.occurrences.Of(int32(output)) {
		if p.taken[i] || slices.ContainsFunc(p.clauses[i], func(l Lit) bool { return l != output && p.marks[l] == 0 }) {
			continue
		}
		for _, l := range p.clauses[i] {
			if l != output {
				clauses = append(clauses, p.marks[l]-1)
			}
		}
		return append(clauses, i)
	}
	return nil
}

// function returns those of the clauses that keep to the variables of the models, if they define v.
func (p *peeler) function(v Var, clauses []int32, models ...int32) []int32 {
	inputs := make([]Var, 0, maxInputs)
	for _, i := range models {
		for _, l := range p.clauses[i] {
			if l.Var() == v || slices.Contains(inputs, l.Var()) {
				continue
			}
			if len(inputs) == maxInputs {
				return nil
			}
			inputs = append(inputs, l.Var())
		}
	}
	var forced [2]uint64 // where v must be true, and false
	within := make([]int32, 0, maxClauses)
nextClause:
	for _, i := range clauses {
		where, sign := uint64(math.MaxUint64), Lit(0)
		for _, l := range p.clauses[i] {
			switch at := slices.Index(inputs, l.Var()); {
			case l.Var() == v:
				sign = l & 1
			case at < 0:
				continue nextClause
			case l.Negated():
				where &= columns[at]
			default:
				where &^= columns[at]
			}
		}
		forced[sign], within = forced[sign]|where, append(within, i)
	}
	if forced[0] != ^forced[1] {
		return nil
	}
	return slices.Clone(within)
}

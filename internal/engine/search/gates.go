package search

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Once nothing reads a gate, its definition holds whatever its inputs are, and
// no longer ties them together. In a circuit, most decisions cut off a whole
// cone that way.

// gate is a variable with clauses that always leave it exactly one value, or
// if it is hidden, at least one.
type gate struct {
	output  Var
	clauses [][]Lit
}

// foundGate is a gate whose clauses are still a problem's.
type foundGate struct {
	output  Var
	clauses []int32
}

// findGates returns gates that form no cycle, each after its inputs. Encoders
// number a gate either after its inputs or before them, so it tries both.
func findGates(p *reduce.Clauses) []foundGate {
	after := gatesAt(p, func(clause []Lit) Lit { return clause[len(clause)-1] })
	before := gatesAt(p, func(clause []Lit) Lit { return clause[0] })
	if len(before) > len(after) {
		slices.Reverse(before)
		return before
	}
	return after
}

// gatesAt looks for each variable's definition among the clauses that have it at one end.
func gatesAt(p *reduce.Clauses, end func(clause []Lit) Lit) (gates []foundGate) {
	ending := lists.Build(2*len(p.Variables), func(add func(l, clause int32)) {
		for i, clause := range p.List {
			add(int32(end(clause)), int32(i))
		}
	})
	var definer reduce.Definer
	for v, variable := range p.Variables {
		output := Var(v)
		if variable.Required() {
			continue
		}
		positive, negative := ending.Of(int32(output.Lit(true))), ending.Of(int32(output.Lit(false)))
		if !variable.Hidden && (len(positive) == 0 || len(negative) == 0) {
			continue
		}
		positive, negative = withoutResolvents(p, positive, negative)
		clauses := slices.Concat(positive, negative)
		if len(clauses) > 0 && (variable.Hidden || isWideAnd(p, output, positive, negative) || isWideAnd(p, output, negative, positive) ||
			definer.Definition(p, output, clauses) != nil) {
			gates = append(gates, foundGate{output, clauses})
		}
	}
	return gates
}

// withoutResolvents drops clauses until all resolvents are tautologies, so that
// the rest never force the variable both ways.
func withoutResolvents(p *reduce.Clauses, positive, negative []int32) (keptPositive, keptNegative []int32) {
	const maxPairs = 1 << 12
	if len(positive)*len(negative) > maxPairs {
		return nil, nil
	}
	clauses := slices.Concat(positive, negative)
	partners := make([][]int, len(clauses))
	for i, first := range positive {
		for j := len(positive); j < len(clauses); j++ {
			if clashes(p.List[first], p.List[clauses[j]]) < 2 {
				partners[i], partners[j] = append(partners[i], j), append(partners[j], i)
			}
		}
	}
	dropped := make([]bool, len(clauses))
	for len(clauses) > 0 {
		worst := 0
		for i := range partners {
			if len(partners[i]) > len(partners[worst]) {
				worst = i
			}
		}
		if len(partners[worst]) == 0 {
			break
		}
		for _, j := range partners[worst] {
			partners[j] = slices.DeleteFunc(partners[j], func(i int) bool { return i == worst })
		}
		partners[worst], dropped[worst] = nil, true
	}
	for i, clause := range clauses {
		if !dropped[i] && i < len(positive) {
			keptPositive = append(keptPositive, clause)
		} else if !dropped[i] {
			keptNegative = append(keptNegative, clause)
		}
	}
	return keptPositive, keptNegative
}

// clashes counts the variables that two sorted clauses have with opposite signs.
func clashes(a, b []Lit) (count int) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, l := range a {
		if _, found := slices.BinarySearch(b, l.Not()); found {
			count++
		}
	}
	return count
}

// isWideAnd recognises, among clauses without resolvents, a conjunction that is
// too wide for a Definer: one long clause, and a binary one for each input.
func isWideAnd(p *reduce.Clauses, output Var, long, short []int32) bool {
	if len(long) != 1 || !p.MayDefine(p.List[long[0]], output) {
		return false
	}
	pairs := map[[2]Lit]bool{}
	for _, i := range short {
		if len(p.List[i]) == 2 {
			pairs[[2]Lit(p.List[i])] = true
		}
	}
	return len(pairs) == len(p.List[long[0]])-1
}

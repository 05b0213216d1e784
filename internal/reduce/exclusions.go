package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

// Exclusions gathers binary clauses into groups of literals of which at
// most one is true, and returns the clauses that are in no group. Configuration
// and planning problems are mostly such groups, and a group is quicker to
// look at than its pairs.
func Exclusions(numLiterals int, pairs [][]Lit) (groups, rest [][]Lit) {
	const smallestGroup = 4
	type exclusion struct {
		Lit
		pair int32
	}
	excluded := lists.Build(numLiterals, func(add func(int32, exclusion)) {
		for i, pair := range pairs {
			add(int32(pair[0].Not()), exclusion{pair[1].Not(), int32(i)})
			add(int32(pair[1].Not()), exclusion{pair[0].Not(), int32(i)})
		}
	})
	covered := make([]bool, len(pairs))
	excludedBy := make([]int, numLiterals) // how many of the first in the group
	inGroup := make([]bool, numLiterals)
	var group []Lit
	budget := 100 * len(pairs)
	join := func(l Lit) {
		group, inGroup[l] = append(group, l), true
		budget -= len(excluded.Of(int32(l)))
		for _, r := range excluded.Of(int32(l)) {
			if excludedBy[r.Lit] == len(group)-1 { // so a pair that is given twice counts once
				excludedBy[r.Lit]++
			}
		}
	}
	for first := range Lit(numLiterals) {
		candidates := excluded.Of(int32(first))
		for i, second := range candidates {
			if covered[second.pair] || len(candidates)-i < smallestGroup-1 || len(excluded.Of(int32(second.Lit))) < smallestGroup-1 || budget < 0 {
				continue
			}
			group = group[:0]
			join(first)
			for _, r := range candidates[i:] {
				if excludedBy[r.Lit] == len(group) && !covered[r.pair] {
					join(r.Lit)
				}
			}
			if len(group) >= smallestGroup {
				groups = append(groups, slices.Sorted(slices.Values(group)))
			}
			for _, l := range group {
				for _, r := range excluded.Of(int32(l)) {
					excludedBy[r.Lit] = 0
					covered[r.pair] = covered[r.pair] || inGroup[r.Lit] && len(group) >= smallestGroup
				}
				inGroup[l] = false
			}
		}
	}
	for i, pair := range pairs {
		if !covered[i] {
			rest = append(rest, pair)
		}
	}
	return groups, rest
}

// AppendPairs appends the binary clauses that a group stands for.
func AppendPairs(clauses [][]Lit, group []Lit) [][]Lit {
	pairs := make([]Lit, 0, len(group)*(len(group)-1))
	for i, a := range group {
		for _, b := range group[:i] {
			pairs = append(pairs, a.Not(), b.Not())
		}
	}
	return slices.AppendSeq(clauses, slices.Chunk(pairs, 2))
}

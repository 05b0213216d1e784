package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// If n pigeons must each sit in some of n holes, and no two in one, then each sits
// in just one and no hole is empty. Encoders of permutations often leave that half
// out, and clause learning takes exponential time to find it again.

func (p *Clauses) completePermutations() {
	const fewestHoles = 3
	holeOf := p.holes()
	var holeSets lists.Table[int32]
	var flocks [][][]Lit // the clauses that have a literal in each hole of a set
	var holes []int32
	for _, clause := range p.List {
		if len(clause) < fewestHoles {
			continue
		}
		holes = holes[:0]
		for _, l := range clause {
			holes = append(holes, holeOf[l])
		}
		if slices.Sort(holes); holes[0] < 0 || len(slices.Compact(holes)) < len(clause) {
			continue
		}
		i, added := holeSets.Intern(holes...)
		if added {
			flocks = append(flocks, nil)
		}
		flocks[i] = append(flocks[i], clause)
	}
	var known lists.Table[Lit]
	add := func(clause ...Lit) {
		if known.Len() == 0 {
			for _, given := range p.List {
				known.Intern(given...)
			}
		}
		if clause, ok := normal.Clause(clause); ok {
			if _, added := known.Intern(clause...); added {
				p.Add(clause...)
			}
		}
	}
	for _, flock := range flocks {
		if n := len(flock[0]); len(flock) >= n {
			completePermutation(flock[:n], holeOf, add)
		}
	}
}

func completePermutation(pigeons [][]Lit, holeOf []int32, add func(clause ...Lit)) {
	places := slices.Concat(pigeons...)
	if slices.Sort(places); len(slices.Compact(places)) < len(places) {
		return // one literal would seat two pigeons
	}
	slices.SortStableFunc(places, func(a, b Lit) int { return int(holeOf[a] - holeOf[b]) })
	for hole := range slices.Chunk(places, len(pigeons)) {
		add(hole...)
	}
	for _, pigeon := range pigeons {
		for i, a := range pigeon {
			for _, b := range pigeon[:i] {
				add(a.Not(), b.Not())
			}
		}
	}
}

// holes gathers disjoint sets of literals of which at most one is true. It returns
// for each literal the first of its set, or -1.
func (p *Clauses) holes() []int32 {
	n := 2 * len(p.Variables)
	excluded := lists.Build(n, func(add func(int32, Lit)) {
		for _, clause := range p.List {
			if len(clause) == 2 {
				add(int32(clause[0].Not()), clause[1].Not())
				add(int32(clause[1].Not()), clause[0].Not())
			}
		}
	})
	holeOf := slices.Repeat([]int32{-1}, n)
	excludedBy := make([]int32, n) // how many of the first in the set
	for first := range Lit(n) {
		candidates := excluded.Of(int32(first))
		if holeOf[first] >= 0 || len(candidates) < 2 {
			continue
		}
		for _, l := range candidates {
			excludedBy[l] = 1
		}
		size := int32(1)
		for _, l := range candidates {
			if excludedBy[l] != size || holeOf[l] >= 0 {
				continue
			}
			holeOf[first], holeOf[l] = int32(first), int32(first)
			for _, other := range excluded.Of(int32(l)) {
				if excludedBy[other] == size {
					excludedBy[other]++
				}
			}
			size++
		}
		for _, l := range candidates {
			excludedBy[l] = 0
		}
	}
	return holeOf
}

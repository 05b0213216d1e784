package decompose

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

const (
	// maxGroup is the largest group that is joined in full; a larger one becomes a chain.
	maxGroup = 400
	// maxCoreSize bounds a matrix of neighbours, and maxSparseDegree what is
	// eliminated by degree alone to get a graph down to that size.
	maxCoreSize     = 6000
	maxSparseDegree = 100
	// easyDegree is the degree up to which the order of elimination hardly matters.
	easyDegree = 2
)

// sparse is a graph as lists of neighbours, which may still name eliminated ones.
type sparse struct {
	neighbours [][]int32
	degree     []int32
	eliminated []bool
	seenBy     []int64
	work       int64
}

func newSparse[N ~int32](n int, groups *lists.Lists[N]) *sparse {
	s := &sparse{neighbours: make([][]int32, n), degree: make([]int32, n), eliminated: make([]bool, n), seenBy: make([]int64, n)}
	type place struct{ group, index int32 }
	places := lists.Build(n, func(add func(int32, place)) {
		for group := range int32(groups.Len()) {
			for i, v := range groups.Of(group) {
				add(int32(v), place{group, int32(i)})
			}
		}
	})
	var all []int32
	for v := range int32(n) {
		start := len(all)
		s.work++
		s.seenBy[v] = s.work
		for _, p := range places.Of(v) {
			group := groups.Of(p.group)
			if len(group) > maxGroup {
				group = group[max(p.index-1, 0):min(int(p.index)+2, len(group))]
			}
			for _, u := range group {
				if s.seenBy[u] != s.work {
					s.seenBy[u], all = s.work, append(all, int32(u))
				}
			}
		}
		s.neighbours[v], s.degree[v] = all[start:len(all):len(all)], int32(len(all)-start)
	}
	return s
}

func (s *sparse) live(v int32) []int32 {
	s.neighbours[v] = slices.DeleteFunc(s.neighbours[v], func(u int32) bool { return s.eliminated[u] })
	return s.neighbours[v]
}

// eliminateEasy eliminates a vertex of least degree, while that is easy or the graph too large.
func (s *sparse) eliminateEasy(t *Tree) {
	var byDegree [maxSparseDegree + 1][]int32
	file := func(v int32) {
		if s.degree[v] <= maxSparseDegree {
			byDegree[s.degree[v]] = append(byDegree[s.degree[v]], v)
		}
	}
	for v := range s.degree {
		file(int32(v))
	}
	for degree := int32(0); degree <= easyDegree || degree <= maxSparseDegree && len(s.degree)-len(t.order) > maxCoreSize/2; {
		if len(byDegree[degree]) == 0 {
			degree++
			continue
		}
		v := byDegree[degree][0]
		if byDegree[degree] = byDegree[degree][1:]; s.eliminated[v] || s.degree[v] != degree {
			continue
		}
		t.add(v, s.eliminate(v))
		for _, u := range t.bags[v] {
			file(u)
		}
		degree = max(degree-1, 0)
	}
}

func (s *sparse) eliminate(v int32) []int32 {
	bag := s.live(v)
	s.eliminated[v] = true
	// The last needs no look at its own list, which spares a hub its long one.
	slices.SortFunc(bag, func(a, b int32) int { return int(s.degree[a] - s.degree[b]) })
	for i, a := range bag {
		if s.degree[a]--; i == len(bag)-1 {
			break
		}
		s.work += int64(len(s.neighbours[a]) + len(bag))
		for _, u := range s.live(a) {
			s.seenBy[u] = s.work
		}
		for _, b := range bag[i+1:] {
			if s.seenBy[b] != s.work {
				s.neighbours[a], s.neighbours[b] = append(s.neighbours[a], b), append(s.neighbours[b], a)
				s.degree[a]++
				s.degree[b]++
			}
		}
	}
	return bag
}

// components returns the connected parts of what is left.
func (s *sparse) components() (parts [][]int32) {
	reached := slices.Clone(s.eliminated)
	for v := range reached {
		if reached[v] {
			continue
		}
		reached[v] = true
		part := []int32{int32(v)}
		for i := 0; i < len(part); i++ {
			for _, u := range s.live(part[i]) {
				if !reached[u] {
					reached[u], part = true, append(part, u)
				}
			}
		}
		parts = append(parts, part)
	}
	return parts
}

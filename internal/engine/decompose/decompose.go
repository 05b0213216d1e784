// Package decompose finds tree decompositions, which tell a search what to
// decide first so that a formula falls apart soon and the parts recur.
//
// Eliminating a vertex joins all its neighbours. Any order of eliminations
// gives a tree with a bag for each vertex: the vertex and those neighbours.
package decompose

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

// Tree is a tree decomposition.
type Tree struct {
	Width int     // the size of the largest bag, less one
	Cost  float64 // log2 of the assignments of all bags

	order []int32   // of elimination
	bags  [][]int32 // of each vertex: its neighbours at elimination
}

// Graph is a graph whose easy vertices are already eliminated.
type Graph struct {
	credit int64 // steps that were granted and not yet taken: a measure of time that repeats exactly
	base   Tree
	cores  []*core
	random *rand.Rand
}

// New prepares the graph in which the members of each group are all neighbours.
func New[N ~int32](numVertices int, groups *lists.Lists[N]) *Graph {
	g := &Graph{base: Tree{bags: make([][]int32, numVertices)}, random: rand.New(rand.NewPCG(1, 1))}
	s := newSparse(numVertices, groups)
	s.eliminateEasy(&g.base)
	for group := range int32(groups.Len()) {
		g.base.Cost = max(g.base.Cost, float64(len(groups.Of(group))-1)) // also of one that became a chain
	}
	for _, vertices := range s.components() {
		if len(vertices) <= maxCoreSize {
			g.cores = append(g.cores, newCore(vertices, s))
			continue
		}
		// Too tangled to be of use: a path of bags, with the best-connected vertices last.
		slices.SortStableFunc(vertices, func(a, b int32) int { return int(s.degree[a] - s.degree[b]) })
		for i, v := range vertices {
			g.base.add(v, vertices[i+1:min(i+maxSparseDegree, len(vertices))])
		}
	}
	return g
}

func (t *Tree) add(v int32, bag []int32) { t.order, t.bags[v] = append(t.order, v), bag }

// Improve tries more orders of elimination, at least one and then until it has
// used up the given steps, and returns the best tree so far.
func (g *Graph) Improve(steps int64) *Tree {
	g.credit += steps
	for _, c := range g.cores {
		if c.best == nil {
			g.credit -= c.tryOrder(g.random)
		}
	}
	for len(g.cores) > 0 && g.credit > 0 {
		costliest := slices.MaxFunc(g.cores, func(a, b *core) int { return cmp.Compare(a.cost, b.cost) })
		if costliest.exhausted() {
			break
		}
		g.credit -= int64(len(g.cores)) + costliest.tryOrder(g.random)
	}
	t := &Tree{order: slices.Clone(g.base.order), bags: slices.Clone(g.base.bags)}
	for _, c := range g.cores {
		c.addBest(t)
	}
	var assignments float64
	for _, bag := range t.bags {
		t.Width = max(t.Width, len(bag))
	}
	for _, bag := range t.bags {
		assignments += math.Ldexp(1, len(bag)-t.Width)
	}
	t.Cost = max(g.base.Cost, float64(t.Width)+math.Log2(max(assignments, 1)))
	return t
}

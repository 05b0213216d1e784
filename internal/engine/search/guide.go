package search

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/decompose"
)

// guide chooses decisions. As in SharpSAT-TD (Korhonen and Järvisalo, 2021), a
// variable scores by how near it is to the middle of a tree decomposition, by
// how often it occurs, and by its part in recent conflicts.
type guide struct {
	tree  *decompose.Tree
	bonus []float64
}

// Weights of a score, in which an occurrence counts 1.
const (
	levelWeight    = 1e6 // of each level of the tree
	tieBreakWeight = 10  // of all levels, if the tree is too wide to follow
	activityWeight = 50  // of the latest conflict
	wideBag        = 40
)

func newGuide(n *network, tree *decompose.Tree) *guide {
	depths := tree.Depths()
	g := &guide{tree: tree, bonus: make([]float64, len(depths))}
	if len(depths) == 0 {
		return g
	}
	// The tree decides, unless one bag holds much of the formula; then it only breaks ties.
	step := levelWeight
	if tree.Width > wideBag && 3*tree.Width > len(depths) {
		step = tieBreakWeight / float64(slices.Max(depths)+1)
	}
	for v, depth := range depths {
		if g.bonus[v] = -step * float64(depth); n.kinds[v] == hidden {
			g.bonus[v] = math.Inf(-1)
		}
	}
	return g
}

// choose returns a variable of a component that was just split off, with its value in the model.
func (g *guide) choose(s *splitter, c *component) Lit {
	best, highest := c.vars[0], math.Inf(-1)
	for _, v := range c.vars {
		if score := g.bonus[v] + float64(s.frequency(v)) + activityWeight*s.solver.Activity(v); score > highest {
			best, highest = v, score
		}
	}
	return best.Lit(s.solver.Model()[best])
}

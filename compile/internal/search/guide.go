package search

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/compile/internal/decompose"
	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/internal/lists"
)

// guide chooses decisions. As in SharpSAT-TD (Korhonen and Järvisalo, 2021), a
// variable scores by how often it occurs, by its part in recent conflicts, and
// by how near it is to the middle of a tree decomposition, which counts for
// more the narrower that is.
type guide struct {
	tree  *decompose.Tree
	bonus []float64
	act   float64
}

func (n *network) graph() *decompose.Graph {
	var groups lists.Lists[int32]
	var group []int32
	for i := range n.constraints {
		group = group[:0]
		for _, l := range n.literalsOf(&n.constraints[i]) {
			group = append(group, int32(l.Var()))
		}
		groups.Append(group...)
	}
	return decompose.New(len(n.Variables), &groups)
}

func newGuide(n *network, tree *decompose.Tree) *guide {
	depths := tree.Depths()
	g := &guide{tree: tree, bonus: make([]float64, len(depths)), act: float64(simplify.Tune("ACT", 10))}
	if len(depths) == 0 {
		return g
	}
	size := float64(len(depths))
	weight := min(1e7, float64(simplify.Tune("TDW", 100))*math.Exp(size/float64(tree.Width+1))/size)
	weight = max(weight, float64(simplify.Tune("TDMIN", 0)))
	deepest := float64(slices.Max(depths) + 1)
	for v, depth := range depths {
		if g.bonus[v] = weight * (1 - float64(depth)/deepest); n.kinds[v] == hidden {
			g.bonus[v] = math.Inf(-1)
		}
	}
	return g
}

// choose returns a variable of a component that was just split off, with its value in the model.
func (g *guide) choose(s *splitter, c *component) Lit {
	best, highest := c.vars[0], math.Inf(-1)
	for _, v := range c.vars {
		if score := g.bonus[v] + float64(s.frequency(v)) + g.act*s.solver.Activity(v); score > highest {
			best, highest = v, score
		}
	}
	return best.Lit(s.solver.Model()[best])
}

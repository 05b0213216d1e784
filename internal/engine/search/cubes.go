package search

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/reduce"
)

// cube is a path from the top of the search.
type cube struct {
	literals []Lit
	size     int // of the largest component under it, which decides its time
	next     Lit // the decision that the search would take there
}

// Cubes returns at most n sets of literals of some clauses, by their origins, such that every
// shown model has exactly one. They are the search's own first decisions, always
// taken where most is left.
func Cubes(ctx context.Context, p *reduce.Clauses, n int) ([][]Lit, error) {
	const decompositionWork = 1 << 27
	if err := p.Reduce(ctx, reduce.ForSearch); err != nil || p.Unsatisfiable {
		return nil, err
	}
	layout := newLayout(p)
	network := newNetwork(layout)
	s, g := newSplitter(network), newGuide(network, layout.graph(false).Improve(min(decompositionWork, int64(len(p.Variables))<<16)))
	root, _ := s.examine(ctx, g, nil)
	cubes := []cube{root}
	for len(cubes) < n && cubes[len(cubes)-1].size > 0 && ctx.Err() == nil {
		largest := cubes[len(cubes)-1]
		cubes = cubes[:len(cubes)-1]
		for _, l := range [2]Lit{largest.next, largest.next.Not()} {
			if c, possible := s.examine(ctx, g, append(slices.Clip(largest.literals), l)); possible {
				place, _ := slices.BinarySearchFunc(cubes, c, func(a, b cube) int { return a.size - b.size })
				cubes = slices.Insert(cubes, place, c)
			}
		}
	}
	var result [][]Lit
	for _, c := range slices.Backward(cubes) {
		literals := make([]Lit, len(c.literals))
		for i, l := range c.literals {
			literals[i] = p.Variables[l.Var()].Origin.Lit(!l.Negated())
		}
		result = append(result, literals)
	}
	return result, context.Cause(ctx)
}

// examine measures a cube, or returns false if a short search finds that it has no model.
func (s *splitter) examine(ctx context.Context, g *guide, literals []Lit) (cube, bool) {
	const maxConflicts = 1000
	whole, limit := s.whole(), s.solver.Conflicts+maxConflicts
	if s.solver.Extend(whole.vars, literals, func() bool { return s.solver.Conflicts > limit || ctx.Err() != nil }) == cdcl.Impossible {
		return cube{}, false
	}
	defer s.solver.Backtrack(0)
	defer s.rewind(s.mark())
	for _, l := range literals {
		if s.solver.Value(l) == cdcl.Unassigned {
			s.solver.Decide(l)
		}
		if s.solver.Value(l) == cdcl.False || !s.solver.Propagate() {
			return cube{}, false
		}
	}
	if !s.connect(whole) {
		return cube{}, false
	}
	c := cube{literals: literals}
	for _, part := range s.split(whole) {
		if part.visible && len(part.vars) > c.size {
			c.size, c.next = len(part.vars), g.choose(s, &part)
		}
	}
	return c, true
}

package contraction

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A long constraint has no truth table. But long constraints that share variables may,
// with the short ones around them, meet the rest of a problem in only a few variables.
// Such a cluster is compiled into a decision diagram with those at the bottom, and summing
// its inner variables leaves one table.

const (
	longestScope    = 10 // of a constraint whose truth table is written out
	longestBoundary = 16
)

type cluster struct {
	constraints     []int32
	inner, boundary []Var // inner ones are in no other constraint
}

// suits reports whether a cluster has a table. Where one is most of a problem, as in a
// puzzle, its diagram would only repeat the work of other engines.
func (k *cluster) suits(p *reduce.Structure) bool {
	const few = 64 // constraints, which cost nothing
	return len(k.boundary) <= longestBoundary && len(k.constraints) <= max(3*len(p.Constraints)/4, few)
}

// findClusters returns clusters that hold all long constraints, and marks their constraints.
func findClusters(p *reduce.Structure) (clusters []cluster, taken []bool) {
	occurrences := lists.Build(len(p.Variables), func(add func(v, constraint int32)) {
		for c := range int32(len(p.Constraints)) {
			for _, v := range p.Scopes.Of(c) {
				add(int32(v), c)
			}
		}
	})
	isLong := func(c int32) bool { return len(p.Scopes.Of(c)) > longestScope }
	taken = make([]bool, len(p.Constraints))
	for first := range int32(len(taken)) {
		if taken[first] || !isLong(first) {
			continue
		}
		k, inLong := cluster{constraints: []int32{first}}, map[Var]bool{}
		taken[first] = true
		for i := 0; i < len(k.constraints); i++ {
			for _, v := range p.Scopes.Of(k.constraints[i]) {
				if !isLong(k.constraints[i]) || inLong[v] {
					continue
				}
				inLong[v] = true
				for _, c := range occurrences.Of(int32(v)) {
					if !taken[c] {
						taken[c], k.constraints = true, append(k.constraints, c)
					}
				}
			}
		}
		k.divide(p, &occurrences)
		clusters = append(clusters, k)
	}
	return clusters, taken
}

// divide lists a cluster's variables. The inner ones that a short constraint joins lie together.
func (k *cluster) divide(p *reduce.Structure, occurrences *lists.Lists[int32]) {
	slices.Sort(k.constraints)
	isOutside := func(c int32) bool { _, found := slices.BinarySearch(k.constraints, c); return !found }
	listed := map[Var]bool{}
	var list func(v Var)
	list = func(v Var) {
		if listed[v] {
			return
		} else if listed[v] = true; slices.ContainsFunc(occurrences.Of(int32(v)), isOutside) {
			k.boundary = append(k.boundary, v)
			return
		}
		k.inner = append(k.inner, v)
		for _, c := range occurrences.Of(int32(v)) {
			if scope := p.Scopes.Of(c); len(scope) <= longestScope {
				for _, u := range scope {
					list(u)
				}
			}
		}
	}
	for _, c := range k.constraints {
		for _, v := range p.Scopes.Of(c) {
			list(v)
		}
	}
}

// compiler makes the table of a cluster.
type compiler[V any] struct {
	*bdd.Manager
	algebra algebra.Algebra[V]
	spend   func(race.Cost) error
}

// sumInner returns a cluster's value for each assignment of its boundary, and which have a model.
func sumInner[V any](p *reduce.Structure, k cluster, a algebra.Algebra[V], memory int64, spend func(race.Cost) error) ([]partial[V], error) {
	const stepCost = 100
	c := compiler[V]{bdd.New(memory, func() error { return spend(bdd.PollEvery * stepCost) }), a, spend}
	levels := make([]bdd.Level, len(p.Variables))
	for level, v := range slices.Concat(k.inner, k.boundary) {
		levels[v] = bdd.Level(level)
	}
	var edges []bdd.Edge
	for _, constraint := range k.constraints {
		edges = append(edges, c.Build(p.Formula, p.Constraints[constraint], levels))
	}
	// Neighbours are conjoined in rounds, so that only the last few diagrams are large.
	for len(edges) > 1 {
		for i := range len(edges) / 2 {
			edges[i] = c.And(edges[2*i], edges[2*i+1])
		}
		edges = slices.Delete(edges, len(edges)/2, len(edges)&^1)
		c.Collect(edges)
	}
	front := []reached[V]{{edges[0], a.Word(nil, nil)}}
	places := make([]int32, 2*c.Len())
	for level, v := range k.inner {
		front = c.advance(front, places, bdd.Level(level), reduce.Words(a, p.Variables[v]), 0, 1)
	}
	table := make([]partial[V], 1<<len(k.boundary))
	var fill func(front []reached[V], bit, index int)
	fill = func(front []reached[V], bit, index int) {
		if len(front) == 0 {
			return
		} else if bit == len(k.boundary) {
			table[index] = partial[V]{front[0].value, true}
			return
		}
		unit := a.Word(nil, nil)
		for sign := range 2 {
			fill(c.advance(front, places, bdd.Level(len(k.inner)+bit), [2]V{unit, unit}, sign), bit+1, index|(1-sign)<<bit)
		}
	}
	fill(front, 0, 0)
	return table, c.Err
}

type partial[V any] struct {
	value       V
	satisfiable bool
}

// reached is a node of a diagram, with the value of the assignments that lead to it.
type reached[V any] struct {
	edge  bdd.Edge
	value V
}

// advance returns the nodes that some literals of a level lead to. It needs a zero for each edge, and leaves those.
func (c compiler[V]) advance(front []reached[V], places []int32, level bdd.Level, words [2]V, signs ...int) (next []reached[V]) {
	const nodeCost = 50
	if c.Err != nil {
		return nil
	}
	for _, from := range front {
		children := [2]bdd.Edge{from.edge, from.edge}
		if c.Level(from.edge) == level {
			children[1], children[0] = c.Children(from.edge)
		}
		for _, sign := range signs {
			if to := children[sign]; to == bdd.False {
				continue
			} else if value := c.algebra.Mul(from.value, words[sign]); places[to] == 0 {
				next = append(next, reached[V]{to, value})
				places[to] = int32(len(next))
			} else {
				next[places[to]-1].value = c.algebra.Add(next[places[to]-1].value, value)
			}
		}
	}
	for _, to := range next {
		places[to.edge] = 0
	}
	c.Err = c.spend(nodeCost * race.Cost(len(front)+1))
	return next
}

package tables

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/disjoint"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Plan is a tree of the variables in which each constraint lies along one path from the root.
type Plan struct {
	order []Var   // by place: each before those below it, and the largest child last
	ends  []int32 // where a side branch that begins at a place ends, or 0; nil in a path
}

func pathOf(order []Var) Plan { return Plan{order: order} }

// branchEnd returns the end of a side branch that begins at a place, within a
// subtree that ends at limit.
func (p Plan) branchEnd(place, limit int32) (end int32, found bool) {
	if p.ends == nil {
		return 0, false
	}
	return p.ends[place], p.ends[place] != 0 && p.ends[place] < limit
}

// smallestBranch is the size below which a side branch costs more than it saves.
const smallestBranch = 3

// treeOf returns the tree of an order of elimination: a variable is the parent of
// the earlier subtrees that share a constraint with it.
func (g *graph) treeOf(eliminated []int32) Plan {
	n := int32(len(eliminated))
	parents, sizes := slices.Repeat([]int32{n}, int(n)), make([]int32, n+1)
	sets, tops := disjoint.New(int(n)), make([]int32, n)
	latest := slices.Repeat([]int32{-1}, len(g.Constraints))
	for _, v := range eliminated {
		tops[v], sizes[v] = v, 1
		for _, c := range g.occurrences.Of(v) {
			if u := latest[c]; u >= 0 && sets.Find(u) != sets.Find(v) {
				child := tops[sets.Find(u)]
				parents[child], sizes[v] = v, sizes[v]+sizes[child]
				tops[sets.Join(u, v)] = v
			}
			latest[c] = v
		}
	}
	children := lists.Build(int(n)+1, func(add func(parent, child int32)) {
		for child, parent := range parents {
			add(parent, int32(child))
		}
	})
	plan := Plan{make([]Var, n), make([]int32, n)}
	places := make([]int32, n+1)
	places[n] = -1
	for _, v := range slices.Backward(append(slices.Clip(eliminated), n)) {
		below, place := children.Of(v), places[v]+1
		slices.SortStableFunc(below, func(a, b int32) int { return int(sizes[a] - sizes[b]) })
		for i, child := range below {
			places[child], plan.order[place] = place, Var(child)
			if i < len(below)-1 && (sizes[child] >= smallestBranch || len(below) > smallestBranch) {
				plan.ends[place] = place + sizes[child]
			}
			place += sizes[child]
		}
	}
	return plan
}

// measure returns the breadth of each place: how many constraints end in its subtree and begin
// above it, given how many more end than begin at each.
func (p Plan) measure(balance []int32) []int32 {
	n := int32(len(p.order))
	for place := n - 1; place >= 0; place-- {
		balance[place] += balance[place+1]
	}
	breadths, ends := make([]int32, n), []int32{n}
	for place := range n {
		for ends[len(ends)-1] == place {
			ends = ends[:len(ends)-1]
		}
		if end, found := p.branchEnd(place, n); found {
			ends = append(ends, end)
		}
		breadths[place] = balance[place] - balance[ends[len(ends)-1]]
	}
	return breadths
}

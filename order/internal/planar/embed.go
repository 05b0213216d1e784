package planar

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// rings holds a circular list of half-edges around each vertex. Edge e leaves
// its start as 2e and arrives at its end as 2e+1.
type rings struct {
	*graph
	next, previous []int32
	leftOf         []int32 // of each vertex: the leftmost half-edge of the subtree being walked
	rightOf        []int32 // the tree edge into that subtree
}

func (g *graph) embed(roots []int32) lists.Lists[int32] {
	g.resolveSides()
	g.sortOutgoing()
	n := len(g.height)
	r := rings{g, make([]int32, 2*len(g.edges)), make([]int32, 2*len(g.edges)), make([]int32, n), make([]int32, n)}
	first := make([]int32, n)
	for v := range int32(n) {
		last := int32(none)
		if g.parent[v] != none {
			last = r.insertAfter(last, 2*g.parent[v]+1)
		}
		for _, e := range g.outgoing.Of(v) {
			last = r.insertAfter(last, 2*e)
		}
		first[v] = last
	}
	for _, root := range roots {
		r.placeBackEdges(root, 0)
	}
	for v, half := range first {
		around := g.incident.Of(int32(v))
		for i := range around {
			e := &g.edges[half/2]
			around[i] = e.from + e.to - int32(v)
			half = r.next[half]
		}
	}
	return g.incident
}

// resolveSides makes every side absolute, and signs the nesting order with it.
func (g *graph) resolveSides() {
	var chain []int32
	for index := range g.edges {
		chain = chain[:0]
		for i := int32(index); g.edges[i].ref != none; i = g.edges[i].ref {
			chain = append(chain, i)
		}
		for _, i := range slices.Backward(chain) {
			e := &g.edges[i]
			e.left, e.ref = e.left != g.edges[e.ref].left, none
		}
		if e := &g.edges[index]; e.left {
			e.nesting = -e.nesting
		}
	}
}

func (r *rings) insertAfter(place, half int32) int32 {
	if place == none {
		r.next[half], r.previous[half] = half, half
		return half
	}
	r.next[half], r.previous[half] = r.next[place], place
	r.previous[r.next[place]] = half
	r.next[place] = half
	return half
}

func (r *rings) placeBackEdges(v int32, depth int) {
	if depth > deep.Limit {
		deep.Do(func() { r.placeBackEdges(v, 0) })
		return
	}
	for _, index := range r.outgoing.Of(v) {
		switch e := &r.edges[index]; {
		case r.parent[e.to] == index:
			r.leftOf[v], r.rightOf[v] = 2*index, 2*index
			r.placeBackEdges(e.to, depth+1)
		case e.left:
			r.leftOf[e.to] = r.insertAfter(r.previous[r.leftOf[e.to]], 2*index+1)
		default:
			r.insertAfter(r.rightOf[e.to], 2*index+1)
		}
	}
}

// Package planar draws a graph in the plane without crossings, if that can be
// done, by the left-right test of de Fraysseix and Rosenstiehl as Brandes
// presents it ("The Left-Right Planarity Test", 2009).
//
// A depth-first search orients the edges. A second search puts each back edge
// on the left or the right of the tree, and fails if two that must be apart
// cannot be. A third turns the sides into an order of edges around each vertex.
package planar

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Edge joins two different vertices.
type Edge [2]int32

const none = -1

// edge is an Edge once it is oriented.
type edge struct {
	from, to    int32
	oriented    bool
	left        bool  // its side, relative to that of ref
	ref         int32 // the edge that its side depends on
	low, low2   int32 // the two lowest heights that it or edges after it return to
	lowEdge     int32 // a back edge that reaches low
	nesting     int32 // orders the edges that leave a vertex, from the inside out
	stackBottom int32
}

type graph struct {
	edges     []edge
	height    []int32
	parent    []int32 // the tree edge into each vertex
	incident  lists.Lists[int32]
	outgoing  lists.Lists[int32]
	conflicts []pair
}

// Embed returns the neighbours of each vertex in the order in which they lie
// around it, or false if the graph is not planar. No edge may be given twice.
func Embed(numVertices int, edges []Edge) (lists.Lists[int32], bool) {
	g := &graph{
		edges:  make([]edge, len(edges)),
		height: slices.Repeat([]int32{none}, numVertices),
		parent: slices.Repeat([]int32{none}, numVertices),
	}
	for e, ends := range edges {
		g.edges[e] = edge{from: ends[0], to: ends[1], ref: none}
	}
	g.incident = lists.Build(numVertices, func(add func(v, e int32)) {
		for e, ends := range edges {
			add(ends[0], int32(e))
			add(ends[1], int32(e))
		}
	})
	var roots []int32
	for v := range int32(numVertices) {
		if g.height[v] == none {
			g.height[v] = 0
			roots = append(roots, v)
			g.orient(v, 0)
		}
	}
	g.outgoing = lists.Build(numVertices, func(add func(v, e int32)) {
		for e := range g.edges {
			add(g.edges[e].from, int32(e))
		}
	})
	g.sortOutgoing()
	for _, root := range roots {
		if !g.test(root, 0) {
			return lists.Lists[int32]{}, false
		}
	}
	return g.embed(roots), true
}

func (g *graph) sortOutgoing() {
	for v := range int32(len(g.height)) {
		slices.SortFunc(g.outgoing.Of(v), func(a, b int32) int { return cmp.Compare(g.edges[a].nesting, g.edges[b].nesting) })
	}
}

func (g *graph) orient(v int32, depth int) {
	if depth > deep.Limit {
		deep.Do(func() { g.orient(v, 0) })
		return
	}
	for _, index := range g.incident.Of(v) {
		e := &g.edges[index]
		if e.oriented {
			continue
		}
		if e.from != v {
			e.from, e.to = v, e.from
		}
		e.oriented, e.low, e.low2 = true, g.height[v], g.height[v]
		if g.height[e.to] == none {
			g.parent[e.to], g.height[e.to] = index, g.height[v]+1
			g.orient(e.to, depth+1)
		} else {
			e.low = g.height[e.to]
		}
		if e.nesting = 2 * e.low; e.low2 < g.height[v] {
			e.nesting++
		}
		if g.parent[v] == none {
			continue
		}
		switch above := &g.edges[g.parent[v]]; {
		case e.low < above.low:
			above.low, above.low2 = e.low, min(above.low, e.low2)
		case e.low > above.low:
			above.low2 = min(above.low2, e.low)
		default:
			above.low2 = min(above.low2, e.low2)
		}
	}
}

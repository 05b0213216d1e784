package planar

import "github.com/cfsat/cfsat/internal/base/deep"

// interval is a run of back edges on one side, linked from high to low by ref.
type interval struct{ low, high int32 }

var noEdges = interval{none, none}

func (i interval) empty() bool { return i.high == none }

// pair is two intervals that must lie on opposite sides.
type pair struct{ left, right interval }

func (p *pair) swap() { p.left, p.right = p.right, p.left }

func (g *graph) top() *pair { return &g.conflicts[len(g.conflicts)-1] }

func (g *graph) pop() pair {
	p := *g.top()
	g.conflicts = g.conflicts[:len(g.conflicts)-1]
	return p
}

func (g *graph) test(v int32, depth int) bool {
	if depth > deep.Limit {
		return deep.Call(func() bool { return g.test(v, 0) })
	}
	for i, index := range g.outgoing.Of(v) {
		e := &g.edges[index]
		e.stackBottom = int32(len(g.conflicts))
		if g.parent[e.to] != index {
			e.lowEdge = index
			g.conflicts = append(g.conflicts, pair{noEdges, interval{index, index}})
		} else if !g.test(e.to, depth+1) {
			return false
		}
		if e.low >= g.height[v] {
			continue
		}
		if above := &g.edges[g.parent[v]]; i == 0 {
			above.lowEdge = e.lowEdge
		} else if !g.constrain(e, above) {
			return false
		}
	}
	if g.parent[v] != none {
		g.retreat(&g.edges[g.parent[v]])
	}
	return true
}

// extend continues an interval with lower edges.
func (g *graph) extend(i *interval, lower interval) {
	switch {
	case lower.empty():
	case i.empty():
		*i = lower
	default:
		g.edges[i.low].ref, i.low = lower.high, lower.low
	}
}

// constrain puts the back edges after e on one side, and the earlier ones that
// they would cross on the other.
func (g *graph) constrain(e, above *edge) bool {
	merged := pair{noEdges, noEdges}
	for len(g.conflicts) > int(e.stackBottom) {
		p := g.pop()
		if !p.left.empty() {
			p.swap()
		}
		if !p.left.empty() {
			return false
		}
		if lowest := &g.edges[p.right.low]; lowest.low > above.low {
			g.extend(&merged.right, p.right)
		} else {
			lowest.ref = above.lowEdge
		}
	}
	crosses := func(i interval) bool { return !i.empty() && g.edges[i.high].low > e.low }
	for len(g.conflicts) > 0 && (crosses(g.top().left) || crosses(g.top().right)) {
		p := g.pop()
		if crosses(p.right) {
			p.swap()
		}
		if crosses(p.right) {
			return false
		}
		g.extend(&merged.right, p.right)
		g.extend(&merged.left, p.left)
	}
	if !merged.left.empty() || !merged.right.empty() {
		g.conflicts = append(g.conflicts, merged)
	}
	return true
}

// retreat goes back over a tree edge, and forgets the back edges that end at its start.
func (g *graph) retreat(e *edge) {
	height := g.height[e.from]
	for len(g.conflicts) > 0 && g.lowest(g.top()) == height {
		if p := g.pop(); !p.left.empty() {
			g.edges[p.left.low].left = true
		}
	}
	if len(g.conflicts) == 0 {
		return
	}
	p := g.top()
	g.trim(&p.left, p.right, e.from)
	g.trim(&p.right, p.left, e.from)
	if e.low < height {
		e.ref = p.right.high
		if !p.left.empty() && (p.right.empty() || g.edges[p.left.high].low > g.edges[p.right.high].low) {
			e.ref = p.left.high
		}
	}
}

func (g *graph) lowest(p *pair) int32 {
	switch {
	case p.left.empty():
		return g.edges[p.right.low].low
	case p.right.empty():
		return g.edges[p.left.low].low
	}
	return min(g.edges[p.left.low].low, g.edges[p.right.low].low)
}

func (g *graph) trim(i *interval, opposite interval, end int32) {
	for i.high != none && g.edges[i.high].to == end {
		i.high = g.edges[i.high].ref
	}
	if i.high == none && i.low != none {
		g.edges[i.low].ref, g.edges[i.low].left = opposite.low, true
		i.low = none
	}
}

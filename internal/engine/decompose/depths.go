package decompose

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
)

// Depths returns for each vertex how far from the middle of the tree it first
// appears. Deciding the least deep first cuts the graph along the bags.
func (t *Tree) Depths() []int32 {
	n, parents := len(t.bags), t.parents()
	r := rooter{Tree: t, depths: slices.Repeat([]int32{-1}, n), done: make([]bool, n), sizes: make([]int32, n), heights: make([]int32, n)}
	r.adjacent = lists.Build(n, func(add func(v, u int32)) {
		for v, parent := range parents {
			if parent >= 0 {
				add(int32(v), parent)
				add(parent, int32(v))
			}
		}
	})
	for v := range int32(n) {
		if !r.done[v] {
			r.root(v, 0, true)
		}
	}
	return r.depths
}

type rooter struct {
	*Tree
	adjacent       lists.Lists[int32]
	depths         []int32
	done           []bool
	sizes, heights []int32
}

type visit struct{ node, from int32 }

// reach lists the nodes that are not done, breadth first from one, and measures their subtrees.
func (r *rooter) reach(start int32) []visit {
	visits := []visit{{start, -1}}
	for i := 0; i < len(visits); i++ {
		v := visits[i]
		r.sizes[v.node], r.heights[v.node] = 1, 1
		for _, next := range r.adjacent.Of(v.node) {
			if next != v.from && !r.done[next] {
				visits = append(visits, visit{next, v.node})
			}
		}
	}
	for _, v := range slices.Backward(visits[1:]) {
		r.sizes[v.from] += r.sizes[v.node]
		r.heights[v.from] = max(r.heights[v.from], r.heights[v.node]+1)
	}
	return visits
}

// root numbers the piece of the tree that hangs from entry. Walking down a long
// piece costs its length squared, and halving it multiplies the cases by those
// of one more bag; it takes the cheaper.
func (r *rooter) root(entry, depth int32, whole bool) {
	visits := r.reach(entry)
	middle := entry
	for _, v := range visits {
		if 2*r.sizes[v.node] > r.sizes[entry] {
			middle = v.node
		}
	}
	if whole || float64(r.heights[entry]) > 16*math.Exp2(float64(len(r.bags[middle]))) {
		depth = r.number(middle, depth)
		for _, next := range r.adjacent.Of(middle) {
			if !r.done[next] {
				r.root(next, depth, false)
			}
		}
		return
	}
	below := r.heights // free again, and of the right size
	below[entry] = r.number(entry, depth)
	for _, v := range visits[1:] {
		below[v.node] = r.number(v.node, below[v.from])
	}
}

// number gives a depth to the vertices that first appear in a bag, and returns the depth below it.
func (r *rooter) number(node, depth int32) (below int32) {
	r.done[node], below = true, depth
	for _, v := range append(r.bags[node][:len(r.bags[node]):len(r.bags[node])], node) {
		if r.depths[v] < 0 {
			r.depths[v], below = depth, depth+1
		}
	}
	return below
}

package cutsets

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// maxSorted is how many rarities a count keeps.
const maxSorted = 1 << 22

// counter counts the sets that reach the cutoff, which is a knapsack problem. It takes a node
// whole where all its sets or none do, and remembers results for where probabilities repeat.
// Otherwise it meets in the middle: a small node has the rarities of its sets sorted.
type counter struct {
	walk
	counts []algebra.Int
	small  []bool
	sorted map[set][]rarity
	memos  []counted
}

type counted struct {
	s      set
	before rarity
	count  algebra.Int
}

func (r *ranking) count(ctx context.Context, room int) (*big.Int, error) {
	c := &counter{walk: walk{ranking: r, ctx: ctx}, counts: r.counts(), small: r.smallNodes(room), sorted: map[set][]rarity{},
		memos: make([]counted, 1<<min(2*bits.Len(uint(len(r.nodes))), 18))}
	total := c.from(r.root, 0)
	return total.Big(), c.err
}

// smallNodes marks as many as it can, such that the topmost of them have no more sets than room together.
func (r *ranking) smallNodes(room int) []bool {
	sizes, small := make([]int, len(r.nodes)), make([]bool, len(r.nodes))
	sizes[unit] = 1
	for most := room / 16; ; most /= 2 {
		topmost, total := make([]bool, len(r.nodes)), 0
		for s := unit + 1; int(s) < len(r.nodes); s++ {
			n := r.nodes[s]
			sizes[s] = min(sizes[n.off]+sizes[n.on], most+1)
			small[s] = sizes[s] <= most
			for _, child := range []set{n.off, n.on} {
				if !small[s] && small[child] && !topmost[child] {
					topmost[child], total = true, total+sizes[child]
				}
			}
		}
		if total <= room {
			return small
		}
	}
}

func (c *counter) from(s set, before rarity) algebra.Int {
	switch {
	case before.plus(c.spans[s].least) > c.limit || !c.step():
		return algebra.Int{}
	case before.plus(c.spans[s].most) <= c.limit:
		return c.counts[s]
	case c.small[s]:
		within, _ := slices.BinarySearch(c.raritiesOf(s), c.limit-before+1)
		return algebra.NewInt(within)
	}
	hash := (uint64(s)*0xc2b2ae3d27d4eb4f + uint64(before)) * 0x9e3779b97f4a7c15
	known, n := &c.memos[hash>>40&uint64(len(c.memos)-1)], c.nodes[s]
	if known.s != s || known.before != before {
		*known = counted{s, before, c.from(n.off, before).Add(c.from(n.on, before.plus(c.rarities[n.variable])))}
	}
	return known.count
}

func (c *counter) raritiesOf(s set) []rarity {
	all, known := c.sorted[s]
	if !known {
		c.run(s, 0, c.limit+1, func(_ []formula.Var, own rarity) bool {
			all = append(all, own)
			return true
		})
		slices.Sort(all)
		c.sorted[s] = all
	}
	return all
}

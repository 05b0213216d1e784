package contraction

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// set is some variables, as bits.
type set []uint64

func (s set) add(v Var) { s[v/64] |= 1 << (v % 64) }

func (s set) members() (all []Var) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			all = append(all, Var(64*i+bits.TrailingZeros64(word)))
		}
	}
	return all
}

// tree says which tables of a network are multiplied. Its first nodes are those tables, and its last is the root.
type tree struct {
	network
	children [][2]int
	words    int
	opens    []uint64 // of each node: the variables of its table, which also occur outside its subtree
	ranks    []int    // how many those are
}

const none = -1

func (t *tree) open(node int) set    { return t.opens[node*t.words:][:t.words] }
func (t *tree) root() int            { return len(t.children) - 1 }
func (t *tree) isLeaf(node int) bool { return node < len(t.tables) }

// newLeaves returns a tree that has no products yet. It adds units, so that there will be one.
func newLeaves(n network) *tree {
	for len(n.tables) < 2 {
		n.tables = append(slices.Clip(n.tables), unit)
	}
	nodes := 2*len(n.tables) - 1
	t := &tree{network: n, children: make([][2]int, len(n.tables), nodes), words: n.variables/64 + 1, ranks: make([]int, nodes)}
	t.opens = make([]uint64, nodes*t.words)
	for leaf, table := range n.tables {
		for _, v := range table.scope {
			t.open(leaf).add(v)
		}
	}
	return t
}

// join adds the product of two nodes, either of which may be none. Until the tree is finished, a node has all variables of its subtree.
func (t *tree) join(a, b int) int {
	if a == none || b == none {
		return max(a, b)
	}
	t.children = append(t.children, [2]int{a, b})
	for i := range t.words {
		t.open(t.root())[i] = t.open(a)[i] | t.open(b)[i]
	}
	return t.root()
}

// finish leaves each node the variables that its parent or its sibling has.
func (t *tree) finish() *tree {
	if t.isLeaf(t.root()) {
		t.join(0, 1)
	}
	clear(t.open(t.root()))
	for node := t.root(); !t.isLeaf(node); node-- {
		left, right := t.children[node][0], t.children[node][1]
		a, b := t.open(left), t.open(right)
		for i, above := range t.open(node) {
			a[i], b[i] = a[i]&(above|b[i]), b[i]&(above|a[i])
			t.ranks[left] += bits.OnesCount64(a[i])
			t.ranks[right] += bits.OnesCount64(b[i])
		}
	}
	return t
}

// newTree multiplies all tables that have a variable, for each in an order of elimination.
func newTree(n network, eliminated []int32) *tree {
	t := newLeaves(n)
	places := make([]int, n.variables)
	for place, v := range eliminated {
		places[v] = place
	}
	buckets := slices.Repeat([]int{none}, n.variables+1)
	file := func(node, from int) {
		next := n.variables
		for _, v := range t.open(node).members() {
			if places[v] >= from {
				next = min(next, places[v])
			}
		}
		buckets[next] = t.join(buckets[next], node)
	}
	for leaf := range t.tables {
		file(leaf, 0)
	}
	for place := range eliminated {
		if buckets[place] != none {
			file(buckets[place], place+1)
		}
	}
	return t.finish()
}

// given returns a tree of the same shape for the slice in which a variable has a value, or nil if that has no model.
func (t *tree) given(v Var, value int) *tree {
	n, possible := t.network.given(v, value)
	if !possible {
		return nil
	}
	images, kept := slices.Repeat([]int{none}, len(n.tables)), n.tables[:0]
	for leaf, table := range n.tables {
		if !table.isUnit() {
			images[leaf], kept = len(kept), append(kept, table)
		}
	}
	slice := newLeaves(network{n.variables, kept})
	var copied func(node int) int
	copied = func(node int) int {
		if t.isLeaf(node) {
			return images[node]
		}
		return slice.join(copied(t.children[node][0]), copied(t.children[node][1]))
	}
	copied(t.root())
	return slice.finish()
}

func (t *tree) clone() *tree {
	return &tree{t.network, slices.Clone(t.children), t.words, slices.Clone(t.opens), slices.Clone(t.ranks)}
}

func twoTo(n int) float64 { return math.Float64frombits(uint64(1023+min(n, 900)) << 52) }

// productCost is the time of a product of tables of two ranks, with so many variables in all, that leaves the third rank.
func productCost(a, b, all, left int) race.Cost {
	const perProduct, perTerm, perEntry = 30, 0.03, 0.25
	return perProduct + perTerm*twoTo(all) + perEntry*(twoTo(a)+twoTo(b)+twoTo(left))
}

// span returns the number of variables that either of two nodes has.
func (t *tree) span(a, b int) (all int) {
	other := t.open(b)
	for i, word := range t.open(a) {
		all += bits.OnesCount64(word | other[i])
	}
	return all
}

func (t *tree) costOf(node int) race.Cost {
	a, b := t.children[node][0], t.children[node][1]
	return productCost(t.ranks[a], t.ranks[b], t.span(a, b), t.ranks[node])
}

// cost is the time of all products.
func (t *tree) cost() (total race.Cost) {
	for node := len(t.tables); node <= t.root(); node++ {
		total += t.costOf(node)
	}
	return total
}

// sweepCost is the time of a sweep.
func (t *tree) sweepCost() race.Cost { return race.Cost(len(t.tables) * (40 + 4*t.words)) }

// sweep tries a rotation at each node, from (a·b)·c to (a·c)·b. A rotation
// changes only one table, which makes simulated annealing cheap (Kalachev, Panteleev and Yung, 2021).
func (t *tree) sweep(random *rand.Rand, temperature float64) {
	fresh := make(set, t.words)
	for node := len(t.tables); node <= t.root(); node++ {
		dice := random.Uint64()
		side := dice & 1
		if t.isLeaf(t.children[node][side]) {
			side ^= 1
		}
		inner, c := t.children[node][side], t.children[node][side^1]
		if t.isLeaf(inner) {
			continue
		}
		a, b := t.children[inner][dice>>1&1], t.children[inner][dice>>1&1^1]
		var rank, below, above int
		ofA, ofB, ofC, outside := t.open(a), t.open(b), t.open(c), t.open(node)
		for i := range fresh {
			fresh[i] = (ofA[i] | ofC[i]) & (ofB[i] | outside[i])
			rank += bits.OnesCount64(fresh[i])
			below += bits.OnesCount64(ofA[i] | ofC[i])
			above += bits.OnesCount64(fresh[i] | ofB[i])
		}
		cost := productCost(t.ranks[a], t.ranks[c], below, rank) + productCost(rank, t.ranks[b], above, t.ranks[node])
		if growth := cost/(t.costOf(inner)+t.costOf(node)) - 1; growth <= 0 || growth < temperature*random.ExpFloat64() {
			t.children[inner], t.children[node], t.ranks[inner] = [2]int{a, c}, [2]int{inner, b}, rank
			copy(t.open(inner), fresh)
		}
	}
}

// costliest returns some variables of a largest table: those that are in the most work.
func (t *tree) costliest(most int) []Var {
	shares := make([]race.Cost, t.variables)
	largest := t.open(slices.Index(t.ranks, slices.Max(t.ranks)))
	candidates := largest.members()
	for node := len(t.tables); node <= t.root(); node++ {
		a, b, cost := t.open(t.children[node][0]), t.open(t.children[node][1]), t.costOf(node)
		for i, word := range largest {
			for word &= a[i] | b[i]; word != 0; word &= word - 1 {
				shares[64*i+bits.TrailingZeros64(word)] += cost
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b Var) int { return cmp.Compare(shares[b], shares[a]) })
	return candidates[:min(most, len(candidates))]
}

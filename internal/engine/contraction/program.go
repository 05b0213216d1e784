package contraction

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// All tables order their variables alike: the sooner one is summed, the higher is its bit.
// So no table is ever transposed. The variables that a product sums are the highest of its
// operands, and the lowest three of the result, which are the lanes of a vector, are among
// the lowest three of each operand that has them.

// place is an offset in each of a product's two operands and in its result, in entries.
type place struct{ a, b, c int }

func (p place) plus(q place) place { return place{p.a + q.a, p.b + q.b, p.c + q.c} }

// placesOf returns all sums of some strides.
func placesOf(strides []place) []place {
	places := make([]place, 1, 1<<len(strides))
	for _, stride := range strides {
		for _, p := range places {
			places = append(places, p.plus(stride))
		}
	}
	return places
}

// strides are those of a table's bits, and the last that it needs is its length. High ones have some
// padding: with powers of two, all rows of a matrix would fall into the same set of a cache.
var strides = func() (all [maxRank + 1]int) {
	const firstPadded = 9
	for i := range all {
		if all[i] = 1 << i; i >= firstPadded {
			all[i] = 2*all[i-1] + lanes*(1|(i*i*37)%min(1<<(i-firstPadded), 1024))
		}
	}
	return all
}()

const maxRank = 30

// lengthOf returns the entries of a table, with room for a vector that begins at its last.
func lengthOf(rank int) int { return max(strides[rank], lanes) + lanes }

// step is a product of two tables.
type step struct {
	block
	start  place
	outer  []place   // the strides of the variables that are not within a block
	summed uint      // those of them that are summed, as bits
	cost   race.Cost // of a block
}

// program is the products of a tree, within one array.
type program struct {
	leaves [][]int // of each given table: the stride of each variable of its scope
	steps  []step
	starts []int // of each node's table
	length int   // of a plane of the array
}

func newProgram(t *tree, k kernel) *program {
	p := &program{starts: make([]int, len(t.ranks)), steps: make([]step, 0, len(t.tables))}
	nodes := t.postorder()
	layouts, summedAt := make([][]Var, len(t.ranks)), make([]int, t.variables)
	for i, node := range nodes {
		for _, child := range t.children[node] {
			layouts[child] = t.open(child).members()
			for _, v := range layouts[child] {
				summedAt[v] = i
			}
		}
	}
	for _, layout := range layouts {
		slices.SortStableFunc(layout, func(a, b Var) int { return summedAt[b] - summedAt[a] })
	}
	for leaf, table := range t.tables {
		p.starts[leaf], p.leaves = p.allocate(t.ranks[leaf]), append(p.leaves, nil)
		for _, v := range table.scope {
			p.leaves[leaf] = append(p.leaves[leaf], strideIn(layouts[leaf], v))
		}
	}
	var free [maxRank + 1][]int
	for _, node := range nodes {
		if unused := &free[t.ranks[node]]; len(*unused) > 0 {
			p.starts[node], *unused = (*unused)[len(*unused)-1], (*unused)[:len(*unused)-1]
		} else {
			p.starts[node] = p.allocate(t.ranks[node])
		}
		a, b := t.children[node][0], t.children[node][1]
		s := k.newStep(layouts[a], layouts[b], layouts[node])
		s.start = place{p.starts[a], p.starts[b], p.starts[node]}
		p.steps = append(p.steps, s)
		for _, child := range t.children[node] {
			if !t.isLeaf(child) {
				free[t.ranks[child]] = append(free[t.ranks[child]], p.starts[child])
			}
		}
	}
	return p
}

// postorder returns the products, each after its operands. The one that needs more memory goes first.
func (t *tree) postorder() []int {
	needs := make([]int, len(t.ranks))
	var visit func(node int) []int
	visit = func(node int) []int {
		if t.isLeaf(node) {
			return nil
		}
		a, b := t.children[node][0], t.children[node][1]
		first, second := visit(a), visit(b)
		if needs[node] = max(needs[a], needs[b], t.ranks[node]); needs[a] < needs[b] {
			first, second = second, first
		}
		return append(append(first, second...), node)
	}
	return visit(t.root())
}

func (p *program) allocate(rank int) (start int) {
	start, p.length = p.length, p.length+lengthOf(rank)
	return start
}

func strideIn(layout []Var, v Var) int {
	if bit := slices.Index(layout, v); bit >= 0 {
		return strides[bit]
	}
	return 0
}

// newStep divides the variables of a product among lanes, registers and loops.
func (k kernel) newStep(a, b, c []Var) (s step) {
	placeOf := func(v Var) place { return place{strideIn(a, v), strideIn(b, v), strideIn(c, v)} }
	var inLanes, rows, columns, both, summed []place
	for _, v := range c {
		switch p := placeOf(v); {
		case len(inLanes) < laneBits:
			inLanes = append(inLanes, p)
		case p.b == 0:
			rows = append(rows, p)
		case p.a == 0:
			columns = append(columns, p)
		default:
			both = append(both, p)
		}
	}
	for _, v := range a {
		if p := placeOf(v); p.c == 0 {
			summed = append(summed, p)
		}
	}
	take := func(from *[]place, most int) (taken []place) {
		taken, *from = slices.Clip((*from)[:min(most, len(*from))]), (*from)[min(most, len(*from)):]
		return taken
	}
	inRows, inColumns, inTerms := take(&rows, k.tileBits), take(&columns, k.tileBits), take(&summed, termBits)
	// Loops begin with the shortest strides, so that a line of a cache is used while it is there.
	// Then rows, columns and terms take turns, so that at every size the blocks are about cubes.
	const shortStride = 64
	loops := slices.Concat(rows, columns, both, summed)
	turn := func(p place) int {
		if short := min(cmp.Or(p.a, p.b), cmp.Or(p.b, p.a)); short < shortStride && p.c != 0 {
			return short - shortStride
		} else if i := slices.Index(summed, p); i >= 0 {
			return i + termBits - laneBits
		} else if slices.Contains(both, p) {
			return maxRank
		}
		return max(slices.Index(rows, p), slices.Index(columns, p))
	}
	slices.SortStableFunc(loops, func(p, q place) int { return turn(p) - turn(q) })
	var inTiles []place
	for _, p := range loops {
		if p.c != 0 && len(inTiles) < tilesBits {
			inTiles = append(inTiles, p)
			continue
		}
		if p.c == 0 {
			s.summed |= 1 << len(s.outer)
		}
		s.outer = append(s.outer, p)
	}
	s.block = newBlock(inLanes, inRows, inColumns, inTerms, inTiles)
	s.cost = k.cost(&s.block) + memoryCost(len(a), len(b), len(c))/twoTo(len(s.outer))
	return s
}

// memoryCost is the time for which a product waits for tables of some ranks.
func memoryCost(ranks ...int) (cost race.Cost) {
	const cachedRank, perEntry = 16, 0.2
	for _, rank := range ranks {
		if rank > cachedRank {
			cost += perEntry * twoTo(rank)
		}
	}
	return cost
}

// sumOf returns the sum of the strides that some bits choose.
func sumOf(strides []int, chosen int) (sum int) {
	for ; chosen != 0; chosen &= chosen - 1 {
		sum += strides[bits.TrailingZeros(uint(chosen))]
	}
	return sum
}

package decompose

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/lists"
)

// core is a connected graph as a matrix of bits, on which the order that adds
// the fewest edges (min-fill) is cheap enough to try many times.
type core struct {
	vertices   []int32
	neighbours lists.Lists[int32]
	start      elimination
	best       []int32 // the best order so far
	bestBags   [][]int32
	cost       float64
	width      int
	tries      int
	lastGain   int // the try that last gained much
}

// elimination is the graph part way through an order.
type elimination struct {
	words  int
	matrix []uint64
	fill   []int32 // of each vertex: the pairs of its neighbours that are not neighbours
	degree []int32
	work   int64
}

func (e *elimination) row(v int32) []uint64 { return e.matrix[int(v)*e.words:][:e.words] }

func members(list []int32, set []uint64) []int32 {
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(i*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// outside counts the members of a that are not in b.
func outside(a, b []uint64) (count int32) {
	for i, word := range a {
		count += int32(bits.OnesCount64(word &^ b[i]))
	}
	return count
}

func newCore(vertices []int32, s *sparse) *core {
	n := len(vertices)
	e := elimination{words: (n + 63) / 64, fill: make([]int32, n), degree: make([]int32, n)}
	e.matrix = make([]uint64, n*e.words)
	index := s.seenBy
	for i, v := range vertices {
		index[v] = int64(i)
	}
	for i, v := range vertices {
		for _, u := range s.neighbours[v] {
			e.row(int32(i))[index[u]/64] |= 1 << (index[u] % 64)
		}
		e.degree[i] = int32(len(s.neighbours[v]))
	}
	for i, v := range vertices {
		for _, u := range s.neighbours[v] {
			if j := int32(index[u]); int(j) < i {
				strangers := outside(e.row(int32(i)), e.row(j)) - 1
				e.fill[i] += strangers
				e.fill[j] += strangers + e.degree[j] - e.degree[i]
			}
		}
	}
	for i := range e.fill {
		e.fill[i] /= 2
	}
	c := &core{vertices: vertices, start: e, cost: math.Inf(1)}
	var row []int32
	for v := range int32(n) {
		row = members(row[:0], e.row(v))
		c.neighbours.Append(row...)
	}
	return c
}

// exhausted reports whether further tries are unlikely to gain.
func (c *core) exhausted() bool { return c.tries > 300+2*c.lastGain }

// tryOrder eliminates greedily, after the first time with a random bias, keeps
// the order if it is the best, and returns the steps that it took.
func (c *core) tryOrder(random *rand.Rand) int64 {
	e := elimination{c.start.words, slices.Clone(c.start.matrix), slices.Clone(c.start.fill), slices.Clone(c.start.degree), int64(len(c.start.matrix))}
	n := len(c.vertices)
	noise, perDegree := float32(0), float32(1e-3)
	if c.tries++; c.tries > 1 {
		noise, perDegree = random.Float32()*random.Float32(), []float32{1e-3, 1, -0.9, 4}[random.IntN(4)]
	}
	tiers := make([]int32, n)
	switch c.tries % 3 {
	case 2:
		var work int64
		tiers, work = c.dissect(1+random.Int32N(4), random)
		e.work += work
		noise /= 4
	case 0:
		// Keep the end of the best order, which holds its cuts, and try the rest anew.
		for _, v := range c.best[n-1-random.IntN(min(n, 3*c.width+1)):] {
			tiers[v] = 1
		}
	}
	waiting, bias := upTo(n), make([]float32, n)
	slices.SortStableFunc(waiting, func(a, b int32) int { return int(tiers[a] - tiers[b]) })
	for v := range bias {
		bias[v] = 1 + noise*random.Float32()
	}
	var left []int32
	order, bags, cost, width := make([]int32, 0, n), make([][]int32, 0, n), math.Inf(-1), 0
	for len(order) < n && cost < c.cost {
		if len(left) == 0 {
			size := 1
			for size < len(waiting) && tiers[waiting[size]] == tiers[waiting[0]] {
				size++
			}
			left, waiting = waiting[:size], waiting[size:]
		}
		at, least := 0, float32(math.MaxFloat32)
		for i, v := range left {
			if e.fill[v] == 0 {
				at = i
				break
			}
			if score := (float32(e.fill[v]) + perDegree*float32(e.degree[v])) * bias[v]; score < least {
				at, least = i, score
			}
		}
		v := left[at]
		if int64(e.fill[v])*int64(e.degree[v]) > maxJoinWork {
			order, bags = e.lump(append(left, waiting...), order, bags)
			cost, width = max(cost, float64(len(left)+len(waiting))), max(width, len(left)+len(waiting))
			break
		}
		left[at] = left[len(left)-1]
		left = left[:len(left)-1]
		e.work += int64(len(left))
		bag := e.eliminate(v)
		order, bags = append(order, v), append(bags, bag)
		size := float64(len(bag))
		width = max(width, len(bag))
		cost = max(cost, size) + math.Log2(1+math.Exp2(-math.Abs(cost-size)))
	}
	if cost < c.cost {
		if cost < c.cost-0.1 {
			c.lastGain = c.tries
		}
		c.best, c.bestBags, c.cost, c.width = order, bags, cost, width
	}
	return e.work
}

// maxJoinWork is the cost of one elimination at which what is left is so dense that its order means nothing.
const maxJoinWork = 1 << 18

// lump ends an order with one bag of all that are left.
func (e *elimination) lump(left, order []int32, bags [][]int32) ([]int32, [][]int32) {
	slices.SortFunc(left, func(a, b int32) int { return int(e.degree[a] - e.degree[b]) })
	for i := range left {
		bags = append(bags, left[i+1:])
	}
	return append(order, left...), bags
}

func (e *elimination) eliminate(v int32) []int32 {
	around := e.row(v)
	bag := members(make([]int32, 0, e.degree[v]), around)
	for _, a := range bag {
		if e.fill[v] == 0 {
			break
		}
		row := e.row(a)
		for i := int(a) / 64; i < e.words; i++ {
			for missing := around[i] &^ row[i]; missing != 0; missing &= missing - 1 {
				if b := int32(i*64 + bits.TrailingZeros64(missing)); b > a {
					e.join(a, b)
				}
			}
		}
		e.work += int64(e.words)
	}
	for _, a := range bag {
		e.fill[a] -= e.degree[a] - e.degree[v]
		e.degree[a]--
		e.row(a)[v/64] &^= 1 << (v % 64)
	}
	return bag
}

func (e *elimination) join(a, b int32) {
	first, second := e.row(a), e.row(b)
	var common int32
	for i, word := range first {
		for both := word & second[i]; both != 0; both &= both - 1 {
			e.fill[i*64+bits.TrailingZeros64(both)]--
			common++
		}
	}
	e.fill[a] += e.degree[a] - common
	e.fill[b] += e.degree[b] - common
	e.degree[a]++
	e.degree[b]++
	first[b/64] |= 1 << (b % 64)
	second[a/64] |= 1 << (a % 64)
	e.work += int64(e.words) + int64(common)
}

func (c *core) addBest(t *Tree) {
	for i, v := range c.best {
		bag := make([]int32, len(c.bestBags[i]))
		for j, u := range c.bestBags[i] {
			bag[j] = c.vertices[u]
		}
		t.add(c.vertices[v], bag)
	}
}

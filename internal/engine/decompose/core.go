package decompose

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/cfsat/cfsat/internal/base/lists"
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

// strategy returns the tier of each vertex and the taste for the next try. The
// first is plain min-fill; the later ones take turns at three ways to vary it.
func (c *core) strategy(random *rand.Rand) (tiers []int32, t taste, work int64) {
	n := len(c.vertices)
	noise := float32(0)
	tiers, t = make([]int32, n), taste{1e-3, make([]float32, n)}
	if c.tries++; c.tries > 1 {
		noise, t.perDegree = random.Float32()*random.Float32(), []float32{1e-3, 1, -0.9, 4}[random.IntN(4)]
	}
	switch c.tries % 3 {
	case 2:
		tiers, work = c.dissect(1+random.Int32N(4), random)
		noise /= 4
	case 0:
		// Keep the end of the best order, which holds its cuts, and try the rest anew.
		for _, v := range c.best[n-1-random.IntN(min(n, 3*c.width+1)):] {
			tiers[v] = 1
		}
	}
	for v := range t.bias {
		t.bias[v] = 1 + noise*random.Float32()
	}
	return tiers, t, work
}

// tryOrder eliminates greedily, tier by tier, keeps the order if it is the best,
// and returns the steps that it took.
func (c *core) tryOrder(random *rand.Rand) int64 {
	tiers, t, work := c.strategy(random)
	e, n := c.start.clone(), len(c.vertices)
	var left []int32 // of the current tier
	waiting := upTo(n)
	slices.SortStableFunc(waiting, func(a, b int32) int { return int(tiers[a] - tiers[b]) })
	order, bags, cost, width := make([]int32, 0, n), make([][]int32, 0, n), math.Inf(-1), 0
	for len(order) < n && cost < c.cost {
		if len(left) == 0 {
			size := sort.Search(len(waiting), func(i int) bool { return tiers[waiting[i]] > tiers[waiting[0]] })
			left, waiting = waiting[:size], waiting[size:]
		}
		at := e.cheapest(left, t)
		v := left[at]
		if rest := len(left) + len(waiting); int64(e.fill[v])*int64(e.degree[v]) > maxJoinWork {
			order, bags = e.lump(slices.Concat(left, waiting), order, bags)
			cost, width = max(cost, float64(rest)), max(width, rest)
			break
		}
		left[at], left = left[len(left)-1], left[:len(left)-1]
		bag := e.eliminate(v)
		order, bags = append(order, v), append(bags, bag)
		cost, width = addLogarithms(cost, float64(len(bag))), max(width, len(bag))
	}
	if cost < c.cost-0.1 {
		c.lastGain = c.tries
	}
	if cost < c.cost {
		c.best, c.bestBags, c.cost, c.width = order, bags, cost, width
	}
	return work + e.work
}

// addLogarithms returns log2(2^a + 2^b).
func addLogarithms(a, b float64) float64 { return max(a, b) + math.Log2(1+math.Exp2(-math.Abs(a-b))) }

func (c *core) addBest(t *Tree) {
	for i, v := range c.best {
		bag := make([]int32, len(c.bestBags[i]))
		for j, u := range c.bestBags[i] {
			bag[j] = c.vertices[u]
		}
		t.add(c.vertices[v], bag)
	}
}

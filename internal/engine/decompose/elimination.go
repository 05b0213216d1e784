package decompose

import (
	"math"
	"math/bits"
	"slices"
)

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

func (e *elimination) clone() *elimination {
	return &elimination{e.words, slices.Clone(e.matrix), slices.Clone(e.fill), slices.Clone(e.degree), int64(len(e.matrix))}
}

// taste is a variation on min-fill.
type taste struct {
	perDegree float32   // what a neighbour costs, where a new edge costs 1
	bias      []float32 // a factor for each vertex
}

// cheapest returns the place in candidates of the vertex to eliminate next.
func (e *elimination) cheapest(candidates []int32, t taste) (at int) {
	least := float32(math.MaxFloat32)
	e.work += int64(len(candidates))
	for i, v := range candidates {
		if e.fill[v] == 0 {
			return i
		}
		if score := (float32(e.fill[v]) + t.perDegree*float32(e.degree[v])) * t.bias[v]; score < least {
			at, least = i, score
		}
	}
	return at
}

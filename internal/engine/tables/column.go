package tables

import (
	"slices"
	"unsafe"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// column holds a value for each state of a table, and takes them along a stepper's arcs.
type column[V any] struct {
	algebra       algebra.Algebra[V]
	values, spare []V
	counts        *[]algebra.Int // the values, if they are plain counts
	digits        *digits        // in place of the values, while there are only sums
}

// sumsWorthDigits is the number of sums in a row that pay for converting counts to digits.
const sumsWorthDigits = 8

// newColumn returns the column of one state, with the empty word.
func newColumn[V any](a algebra.Algebra[V]) *column[V] {
	c := &column[V]{algebra: a, values: []V{a.Word(nil, nil)}}
	if _, plain := any(a).(algebra.Count); plain {
		c.counts, _ = any(&c.values).(*[]algebra.Int)
	}
	return c
}

// all returns the values.
func (c *column[V]) all() []V {
	if c.digits != nil {
		*c.counts, c.digits = c.digits.counts(), nil
	}
	return c.values
}

// bytes estimates the memory for each state, with the next table's and room to grow.
func (c *column[V]) bytes() int64 {
	const copies = 4
	if c.digits != nil {
		return int64(copies * 8 * c.digits.width)
	}
	size := int(unsafe.Sizeof(c.values[0]))
	if sized, ok := c.algebra.(interface{ Bytes(V) int }); ok {
		size += sized.Bytes(c.values[len(c.values)/2])
	}
	return int64(copies * size)
}

// decide follows arcs whose moves are a variable's literals. manyAhead says that
// sumsWorthDigits such steps are to come.
func (c *column[V]) decide(s *stepper, v reduce.Variable, manyAhead bool) {
	fanIn := slices.MaxFunc(s.shards, func(a, b shard) int { return int(a.fanIn) - int(b.fanIn) }).fanIn
	if c.counts != nil && fanIn <= maxFanIn && (c.digits != nil || manyAhead) {
		if c.digits == nil {
			c.digits = newDigits(*c.counts)
		}
		c.digits.add(s, fanIn)
		return
	}
	values, spell := c.all(), speller(c.algebra, v)
	c.gather(s, func(origin uint32) V { return spell(origin, values[origin/2]) })
}

// gather gives each state the sum of what its arcs bring.
func (c *column[V]) gather(s *stepper, bring func(origin uint32) V) {
	next := huge.Resize(c.spare, s.reached())
	s.inParallel(len(s.shards), func(i int, _ *crew) {
		sums := next[s.shards[i].first:][:0]
		for _, a := range s.shards[i].arcs {
			if value := bring(a.origin); int(a.target) == len(sums) {
				sums = append(sums, value)
			} else {
				sums[a.target] = c.algebra.Add(sums[a.target], value)
			}
		}
	})
	c.values, c.spare = next, c.values
}

// speller returns what puts a literal of a variable, by its sign, before some words.
func speller[V any](a algebra.Algebra[V], v reduce.Variable) func(sign uint32, value V) V {
	if len(v.Literals) == 0 {
		return func(_ uint32, value V) V { return value }
	}
	words := reduce.Words(a, v)
	return func(sign uint32, value V) V { return a.Mul(words[sign&1], value) }
}

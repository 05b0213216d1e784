package hashing

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/reduce"
)

// cells lists the models that satisfy parities.
//
// A measurement draws one sequence of parities, and cell m has the first m. So each
// cell is the next one and its sibling, in which the last parity is turned round.
type cells struct {
	solver    *cdcl.Solver
	all       []cdcl.Var
	support   []cdcl.Var // tells models apart
	free      uint       // how many more variables do so, and occur nowhere
	threshold int
	stop      func() bool

	random *rand.Rand
	rows   [][]uint64
	depth  int // of the last measurement's cell, or 0
}

func newCells(p *reduce.Clauses, threshold int, random *rand.Rand) *cells {
	c := &cells{solver: p.Solver(), threshold: threshold, random: random}
	occurs := make([]bool, len(p.Variables))
	for _, clause := range p.List {
		for _, l := range clause {
			occurs[l.Var()] = true
		}
	}
	for v, variable := range p.Variables {
		switch {
		case occurs[v]:
			if c.all = append(c.all, cdcl.Var(v)); !variable.Hidden {
				c.support = append(c.support, cdcl.Var(v))
			}
		case !variable.Hidden:
			c.free++
		}
	}
	reported := c.solver.Cost()
	c.stop = func() bool {
		cost := c.solver.Cost() - reported
		reported += cost
		return p.SpendCost(cost)
	}
	return c
}

// cell returns the first parities of the sequence.
func (c *cells) cell(m int) [][]uint64 {
	for len(c.rows) < m {
		row := make([]uint64, len(c.support)/64+1)
		for i := range row {
			row[i] = c.random.Uint64()
		}
		row[len(row)-1] &= 2<<(len(c.support)%64) - 1
		c.rows = append(c.rows, row)
	}
	return c.rows[:m]
}

func (c *cells) sibling(m int) [][]uint64 {
	rows := slices.Clone(c.cell(m))
	rows[m-1] = slices.Clone(rows[m-1])
	rows[m-1][len(c.support)/64] ^= 1 << (len(c.support) % 64)
	return rows
}

// count returns the number of models that satisfy some parities, or the limit if that is less.
func (c *cells) count(rows [][]uint64, limit int) (found int) {
	s := c.solver
	guard := cdcl.Var(s.NumVars()).Lit(true)
	s.Grow(s.NumVars() + 1)
	s.SetParities(guard, c.support, rows)
	defer s.Add(guard.Not())
	var other []cdcl.Lit
	for ; found < limit && !c.stop() && s.Extend(c.all, []cdcl.Lit{guard}, c.stop) == cdcl.Satisfied; found++ {
		other = append(other[:0], guard.Not())
		for _, v := range c.support {
			other = append(other, v.Lit(!s.Model()[v]))
		}
		s.Add(other...)
		s.Visits += int64(len(c.all))
	}
	return found
}

// measure draws new parities, and returns the first small cell's size and its
// number of them. The cell of no parities must not be small.
func (c *cells) measure() (size, parities int) {
	c.rows = nil
	m := c.depth
	if m == 0 {
		m = c.locate()
	}
	for size = c.count(c.cell(m), c.threshold); size == c.threshold; size = c.count(c.cell(m), c.threshold) {
		m++
	}
	for ; m > 1 && !c.stop(); m-- {
		larger := size + c.count(c.sibling(m), c.threshold-size)
		if larger == c.threshold {
			break
		}
		size = larger
	}
	c.depth = m
	return size, m
}

// locate returns about the number of parities that leave no model, by bisection.
func (c *cells) locate() int {
	const closeEnough = 2
	some, none := 0, len(c.support)+1
	for none-some > closeEnough && !c.stop() {
		if m := (some + none) / 2; c.count(c.cell(m), 1) == 1 {
			some = m
		} else {
			none = m
		}
	}
	return max(some-2, 1)
}

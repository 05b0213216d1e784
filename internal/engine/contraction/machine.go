package contraction

import (
	"math/bits"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// number is a value in the planes of a kernel.
type number [2]float64

// machine is a thread's tables.
type machine struct {
	kernel
	call  call
	spend func(race.Cost) error

	tree    *tree
	program *program
}

// load prepares passes over a tree.
func (m *machine) load(t *tree) error {
	const productCost = 2500
	m.tree, m.program = t, newProgram(t, m.kernel)
	m.call.entries, m.call.plane = huge.Resize(m.call.entries, m.planes*m.program.length), m.program.length
	return m.spend(productCost * race.Cost(len(t.tables)))
}

// pass returns the sum of the tree, given the value of each entry and a modulus, or 0.
func (m *machine) pass(values []number, modulus float64) (sum number, err error) {
	p, c := m.program, &m.call
	if c.modulus, c.inverse = modulus, 0; modulus != 0 {
		c.inverse = 1 / modulus
	}
	for leaf, t := range m.tree.tables {
		for i, e := range t.entries {
			for plane := range m.planes {
				c.entries[plane*c.plane+p.starts[leaf]+sumOf(p.leaves[leaf], i)] = values[e][plane]
			}
		}
	}
	for i := range p.steps {
		s := &p.steps[i]
		c.block = &s.block
		for block := range uint(1) << len(s.outer) {
			c.at, c.adding = s.start, block&s.summed != 0
			for rest := block; rest != 0; rest &= rest - 1 {
				c.at = c.at.plus(s.outer[bits.TrailingZeros(rest)])
			}
			m.run(c)
			if err := m.spend(s.cost); err != nil {
				return sum, err
			}
		}
	}
	for plane := range m.planes {
		sum[plane] = c.entries[plane*c.plane+p.starts[m.tree.root()]]
	}
	return sum, nil
}

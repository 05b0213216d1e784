package combined

import (
	"math/big"
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
)

// rows returns the assignments of all variables that meet the input and the assumptions.
func (c *trial) rows() (rows []row) {
	for r := range c.all() + 1 {
		if r.meetsAll(c.assumed) && c.holds(r) {
			rows = append(rows, r)
		}
	}
	return rows
}

// models returns the distinct shown parts of the rows, sorted.
func (c *trial) models() []row {
	models := each(c.rows(), func(r row) row { return r & c.shown })
	slices.Sort(models)
	return slices.Compact(models)
}

// weight returns the total weight of some models, without the multiplier.
func (c *trial) weight(models ...row) *big.Rat {
	total, shown := new(big.Rat), members(c.shown)
	for _, model := range models {
		product := big.NewRat(1, 1)
		for _, v := range shown {
			if w := c.weighing[v.Lit(model.has(v))]; w != nil {
				product.Mul(product, w)
			}
		}
		total.Add(total, product)
	}
	return total
}

// total returns what count should print for some models.
func (c *trial) total(models []row) *big.Rat {
	return new(big.Rat).Mul(c.weight(models...), big.NewRat(c.factor, 1))
}

// hasNegativeWeight reports whether a shown literal has one.
func (c *trial) hasNegativeWeight() bool {
	for l, w := range c.weighing {
		if w.Sign() < 0 && c.shown.has(l.Var()) {
			return true
		}
	}
	return false
}

// model is a model as a reply has it.
type model map[string]bool

// rowOf reads a model, which must give a value to just those variables.
func (c *trial) rowOf(m model, variables row) (r row) {
	require.Len(c, m, len(members(variables)), "the variables of %v", m)
	for _, v := range members(variables) {
		value, known := m[c.name(v)]
		require.True(c, known, "%v lacks %s", m, c.name(v))
		if value {
			r |= 1 << v
		}
	}
	return r
}

// variable returns the one that a reply names.
func (c *trial) variable(name string) formula.Var {
	v := slices.Index(each(members(c.all()), c.name), name)
	require.GreaterOrEqual(c, v, 0, "there is no variable %q", name)
	return formula.Var(v)
}

// list asks for models, and checks that each is one.
func (c *trial) list(command string, options ...option) []row {
	var reply struct{ Models []model }
	c.ask(&reply, command, options...)
	rows, models := each(reply.Models, func(m model) row { return c.rowOf(m, c.shown) }), c.models()
	for i, r := range rows {
		_, found := slices.BinarySearch(models, r)
		require.True(c, found, "%v is no model", reply.Models[i])
	}
	return rows
}

func (c *trial) number(text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	require.True(c, ok, "%q is no number", text)
	return x
}

// requireNumber compares a printed number: exactly, or to 15 digits.
func (c *trial) requireNumber(want *big.Rat, text string, exact bool) {
	off := new(big.Rat).Sub(c.number(text), want)
	allowed := new(big.Rat)
	if !exact {
		allowed.Abs(allowed.Mul(want, big.NewRat(1, 1e15)))
	}
	require.LessOrEqual(c, off.Abs(off).Cmp(allowed), 0, "want %s, got %s", want.RatString(), text)
}

package combined

import (
	"math/bits"
	"slices"

	"github.com/stretchr/testify/require"
)

// solverQuestions are those that need no count.
var solverQuestions = []question{
	{name: "solve", flags: withAssume | withNumbers, doors: usualDoors, check: checkSolve},
	{name: "valid", flags: withAssume | withNumbers, doors: []door{byCommand, bySession}, check: checkValid},
	{name: "cover", flags: withAssume | withProject | withNumbers, doors: usualDoors, check: checkCover},
}

type verdict struct {
	Status string
	Model  model
}

func (c *trial) drawSolver() option {
	return opt("solver", pick(c.roll, []string{"cdcl", "circuit", "matings", "dpll"}))
}

func checkSolve(c *trial) {
	var reply verdict
	c.ask(&reply, "solve", c.drawSolver())
	if c.door.name != byGrammar.name {
		c.shown = c.all()
	}
	if models := c.models(); len(models) == 0 {
		require.Equal(c, "UNSATISFIABLE", reply.Status)
	} else {
		require.Equal(c, "SATISFIABLE", reply.Status)
		require.Contains(c, models, c.rowOf(reply.Model, c.shown))
	}
}

func checkValid(c *trial) {
	var reply verdict
	c.ask(&reply, "solve", opt("valid", true), c.drawSolver())
	var counterexamples []row
	for r := range c.all() + 1 {
		if r.meetsAll(c.assumed) && !c.holds(r) {
			counterexamples = append(counterexamples, r)
		}
	}
	if len(counterexamples) == 0 {
		require.Equal(c, "VALID", reply.Status)
	} else {
		require.Equal(c, "INVALID", reply.Status)
		require.Contains(c, counterexamples, c.rowOf(reply.Model, c.all()))
	}
}

func checkCover(c *trial) {
	models := c.models()
	if len(models) == 0 {
		c.requireRefusal("cover")
		return
	}
	t := 1 + c.roll(3)
	suite := c.list("cover", opt("t", t), opt("seed", 1+c.roll(9)))
	require.NotEmpty(c, suite)
	size := min(t, len(members(c.shown)))
	require.Equal(c, c.combinations(models, size), c.combinations(suite, size))
}

// combinations counts the sets of t shown literals that some row has.
func (c *trial) combinations(rows []row, t int) (total int) {
	for set := range c.all() + 1 {
		if set&^c.shown == 0 && bits.OnesCount32(uint32(set)) == t {
			values := each(rows, func(r row) row { return r & set })
			slices.Sort(values)
			total += len(slices.Compact(values))
		}
	}
	return total
}

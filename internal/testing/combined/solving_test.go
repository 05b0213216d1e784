package combined

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
)

// solverQuestions are those that need no count.
var solverQuestions = []question{
	{name: "solve", flags: withAssume | withNumbers, doors: usualDoors, check: checkSolve},
	{name: "valid", flags: withAssume | withNumbers, doors: []door{byCommand, bySession}, check: checkValid},
	{name: "cover", flags: withAssume | withProject | withNumbers, doors: usualDoors, check: checkCover},
	{name: "start", flags: withAssume | withProject | withNumbers, doors: usualDoors, check: checkStart},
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

// checkStart measures some tests, and extends them.
func checkStart(c *trial) {
	models := c.models()
	if len(models) == 0 || c.shown == 0 {
		return
	}
	tests := make([]row, c.roll(5))
	for i := range tests {
		tests[i] = pick(c.roll, models)
	}
	t := 1 + c.roll(3)
	size, own := min(t, len(members(c.shown))), []option{opt("t", t), opt("start", c.writeTests(tests))}
	if oneIn(c.roll, 2) {
		var reply struct{ Covered, Possible string }
		c.ask(&reply, "cover", append(own, opt("measure", true))...)
		require.Equal(c, fmt.Sprintln(c.combinations(tests, size), c.combinations(models, size)), fmt.Sprintln(reply.Covered, reply.Possible))
		return
	}
	suite := c.list("cover", own...)
	require.Equal(c, tests, suite[:len(tests)])
	require.Equal(c, c.combinations(models, size), c.combinations(suite, size))
}

// writeTests returns the name of a file that has them as text, CSV or JSON.
func (c *trial) writeTests(tests []row) string {
	lines := func(separator string, cell func(formula.Lit) string) []string {
		return each(tests, func(r row) string {
			return strings.Join(each(members(c.shown), func(v formula.Var) string { return cell(v.Lit(r.has(v))) }), separator)
		})
	}
	switch c.roll(3) {
	case 0:
		return c.write("tests", strings.Join(lines(" ", c.spell), "\n")+"\n")
	case 1:
		rows := lines(",", func(l formula.Lit) string { return fmt.Sprint(1 - int(l&1)) })
		return c.write("tests.csv", strings.Join(each(members(c.shown), c.name), ",")+"\n"+strings.Join(rows, "\n")+"\n")
	}
	objects := lines(",", func(l formula.Lit) string { return fmt.Sprintf("%q:%t", c.name(l.Var()), !l.Negated()) })
	return c.write("tests", "["+strings.Join(each(objects, func(members string) string { return "{" + members + "}" }), ",")+"]\n")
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

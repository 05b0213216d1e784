package combined

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
)

var diagnosisQuestions = []question{
	{name: "analyze", flags: withAssume | withProject | withNumbers, doors: usualDoors, check: checkAnalysis},
	{name: "why", flags: withAssume | withNumbers, doors: []door{byCommand, bySession}, check: checkWhy},
	{name: "repair", flags: withAssume | withNumbers, doors: []door{byCommand, bySession}, check: checkRepair},
}

type place struct{ File, Line, Text string }

func (c *trial) lineOf(p place) int {
	line, err := strconv.Atoi(p.Line)
	require.NoError(c, err)
	return line
}

// someRow reports whether an assignment has the literals and meets the constraints.
func (c *trial) someRow(literals []formula.Lit, constraints []constraint) bool {
	some := input{constraints: constraints}
	for r := range c.all() + 1 {
		if r.meetsAll(literals) && some.holds(r) {
			return true
		}
	}
	return false
}

func without[T any](items []T, i int) []T { return slices.Delete(slices.Clone(items), i, i+1) }

func checkAnalysis(c *trial) {
	var reply struct {
		Void          bool
		Core, Dead    []string
		FalseOptional []string   `json:"false_optional"`
		AtomicSets    [][]string `json:"atomic_sets"`
		Redundant     []place
	}
	c.ask(&reply, "analyze")
	rows := c.rows()
	if require.Equal(c, len(rows) == 0, reply.Void); reply.Void {
		return
	}
	always := func(t term) bool { return !slices.ContainsFunc(rows, t.not().holds) }
	those := func(has func(v int) bool) row {
		return gate(formula.And, each(slices.DeleteFunc(members(c.shown), func(v formula.Var) bool { return !has(int(v)) }), positive)...).variables()
	}
	set := func(names []string) row {
		return gate(formula.And, each(each(names, c.variable), positive)...).variables()
	}
	require.Equal(c, those(func(v int) bool { return always(variable(v)) }), set(reply.Core), "core")
	require.Equal(c, those(func(v int) bool { return always(variable(v).not()) }), set(reply.Dead), "dead")
	var atomic []row
	for _, u := range members(c.shown) {
		if equals := those(func(v int) bool { return always(equal(positive(u), variable(v))) }); equals != 1<<u && !slices.Contains(atomic, equals) {
			atomic = append(atomic, equals)
		}
	}
	require.ElementsMatch(c, atomic, each(reply.AtomicSets, set), "atomic sets")
	if c.door.name == byGrammar.name || !c.lined {
		return
	}
	require.Equal(c, those(func(v int) bool {
		return v < len(c.features) && c.looksOptional(v) && always(implies(variable(c.features[v].parent), variable(v))) && !always(variable(v).not())
	}), set(reply.FalseOptional), "false-optional")
	require.Equal(c, c.redundantLines(), each(reply.Redundant, c.lineOf), "redundant")
}

func positive(v formula.Var) term { return variable(int(v)) }

// looksOptional reports whether a feature is neither mandatory nor in a group that needs all its members.
func (c *trial) looksOptional(v int) bool {
	needsIt := func(relation constraint) bool {
		if !relation.ofTree || relation.isVariable || relation.op != formula.Or {
			return false
		}
		group := relation.operands[1]
		return group.op == formula.Between && group.least >= len(group.operands) && group.variables().has(formula.Var(v))
	}
	return !c.features[v].mandatory && !slices.ContainsFunc(c.constraints, needsIt)
}

func (c *trial) redundantLines() []int {
	lines, left := []int{}, c.constraints
	for i := 0; i < len(left); i++ {
		rest := without(left, i)
		if !left[i].ofTree && !c.someRow(c.assumed, append(slices.Clip(rest), constraint{term: left[i].not()})) {
			lines, left, i = append(lines, left[i].line), rest, i-1
		}
	}
	return lines
}

// assumedOf reads literals, each of which must be assumed.
func (c *trial) assumedOf(texts []string) []formula.Lit {
	return each(texts, func(text string) formula.Lit {
		name, negated := strings.CutPrefix(text, "-")
		l := c.variable(name).Lit(!negated)
		require.Contains(c, c.assumed, l, text)
		return l
	})
}

func checkWhy(c *trial) {
	var reply struct {
		Satisfiable bool
		Assumed     []string
		Constraints []place
	}
	c.ask(&reply, "why")
	if require.Equal(c, len(c.rows()) > 0, reply.Satisfiable); reply.Satisfiable {
		require.Zero(c, len(reply.Assumed)+len(reply.Constraints))
		return
	}
	assumed := c.assumedOf(reply.Assumed)
	if !c.lined {
		require.False(c, c.someRow(assumed, c.constraints), "the assumptions are no reason")
		return
	}
	// A line of a feature tree may hold several relations, so the answer is right if some reading of it is.
	var isMinimal func(chosen []constraint) bool
	isMinimal = func(chosen []constraint) bool {
		if len(chosen) == len(reply.Constraints) {
			return c.isMinimalConflict(assumed, chosen)
		}
		line := c.lineOf(reply.Constraints[len(chosen)])
		return slices.ContainsFunc(c.constraints, func(next constraint) bool { return next.line == line && isMinimal(append(slices.Clip(chosen), next)) })
	}
	require.True(c, isMinimal(nil), "this is no minimal conflict")
}

func (c *trial) isMinimalConflict(assumed []formula.Lit, constraints []constraint) bool {
	minimal := !c.someRow(assumed, constraints)
	for i := range assumed {
		minimal = minimal && c.someRow(without(assumed, i), constraints)
	}
	for i := range constraints {
		minimal = minimal && c.someRow(assumed, without(constraints, i))
	}
	return minimal
}

func checkRepair(c *trial) {
	var more []formula.Lit // than the common flags draw, so that conflicts overlap
	for range c.roll(12) {
		more = append(more, c.roll.Literal(len(c.names)))
	}
	c.assume(more)
	assumed := slices.Compact(slices.Sorted(slices.Values(c.assumed)))
	fewest := -1
	for r := range c.all() + 1 {
		var failed uint
		for i, l := range assumed {
			if !r.meets(l) {
				failed |= 1 << i
			}
		}
		if n := bits.OnesCount(failed); (fewest < 0 || n < fewest) && c.holds(r) {
			fewest = n
		}
	}
	if fewest < 0 {
		c.requireRefusal("why", opt("repair", true))
		return
	}
	var reply struct{ Drop []string }
	c.ask(&reply, "why", opt("repair", true))
	dropped := c.assumedOf(reply.Drop)
	require.Len(c, dropped, fewest)
	require.True(c, c.someRow(slices.DeleteFunc(assumed, func(l formula.Lit) bool { return slices.Contains(dropped, l) }), c.constraints))
}

// assume adds to the case's assumptions, through a file of their own.
func (c *trial) assume(literals []formula.Lit) {
	if len(literals) > 0 && !c.has("assume-file") && !c.has("complete") {
		c.assumed = append(c.assumed, literals...)
		c.options = append(c.options, opt("assume-file", c.write("choices.txt", strings.Join(each(literals, c.spell), " ")+"\n")))
	}
}

// has reports whether the case has drawn a flag.
func (c *trial) has(flag string) bool {
	return slices.ContainsFunc(c.options, func(o option) bool { return o.name == flag })
}

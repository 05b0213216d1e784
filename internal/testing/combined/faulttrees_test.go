package combined

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var faultTreeFormats = []format{{"opsa", drawFaultTree}, {"event-tree", drawEventTrees}}

var (
	modelDoors = []door{byCommand, bySession} // of the questions that a stored grammar cannot answer

	faultTreeQuestions = []question{
		{name: "cutsets", flags: withAssume, doors: usualDoors, suits: isFaultTree, check: checkCutSets},
		{name: "importance", flags: withAssume | withWeights | withEngine, doors: usualDoors, suits: isFaultTree, check: checkImportance},
		{name: "uncertainty", flags: withAssume | withWeights | withEngine, doors: modelDoors, suits: isFaultTree, check: checkUncertainty},
		{name: "curve", flags: withAssume | withEngine, doors: modelDoors, suits: isFaultTree, check: checkCurve},
		{name: "sequences", flags: withAssume | withWeights | withEngine, doors: modelDoors, suits: hasEventTrees, check: checkSequences},
	}
)

func isFaultTree(in *input) bool { return in.files[0].name == "tree.xml" }

func drawFaultTree(roll oracle.Dice) *input {
	n := 1 + roll(9)
	top := gate(formula.Op(roll(2)), drawTerm(roll, n, 4), drawTerm(roll, n, 3))
	in := newInput("tree.xml", n)
	in.printf(`<opsa-mef><define-fault-tree name="tree"><define-gate name="top">%s</define-gate></define-fault-tree>`, in.openPSA(top))
	in.require(top)
	in.drawBasicEvents(roll)
	return in
}

// drawBasicEvents ends a model. Some probabilities are distributions of one value, and some grow with the time.
func (in *input) drawBasicEvents(roll oracle.Dice) {
	in.weights = map[formula.Lit]*big.Rat{}
	for v, name := range in.names {
		tenths := int64(1+roll(11)) % 11
		in.weights[formula.Var(v).Lit(true)], in.weights[formula.Var(v).Lit(false)] = big.NewRat(tenths, 10), big.NewRat(10-tenths, 10)
		value := fmt.Sprintf(`<float value="%de-1"/>`, tenths)
		switch roll(3) {
		case 1:
			value = "<uniform-deviate>" + value + value + "</uniform-deviate>"
		case 2:
			value, in.timed = "<mul>"+value+`<system-mission-time unit="years"/></mul>`, in.timed|1<<v
		}
		in.printf(`<define-basic-event name="%s">%s</define-basic-event>`, name, value)
	}
	in.printf("</opsa-mef>")
}

func (in *input) openPSA(t term) string {
	operands := func() string { return strings.Join(each(t.operands, in.openPSA), "") }
	switch {
	case t.negated:
		return "<not>" + in.openPSA(t.not()) + "</not>"
	case t.isVariable:
		return fmt.Sprintf(`<basic-event name="%s"/>`, in.names[t.variable])
	case len(t.operands) == 0:
		return fmt.Sprintf(`<constant value="%t"/>`, t.holdsWith(0))
	case t.op == formula.Between:
		return fmt.Sprintf(`<cardinality min="%d" max="%d">%s</cardinality>`, t.least, t.most, operands())
	}
	return fmt.Sprintf("<%s>%s</%[1]s>", [...]string{formula.And: "and", formula.Or: "or", formula.Xor: "xor"}[t.op], operands())
}

// isRefused asks nothing more where assumptions contradict each other.
func (c *trial) isRefused(command string) bool {
	if slices.ContainsFunc(c.assumed, func(l formula.Lit) bool { return slices.Contains(c.assumed, l.Not()) }) {
		c.requireRefusal(command)
		return true
	}
	return false
}

func (c *trial) chance(l formula.Lit) *big.Rat { return cmp.Or(c.weighing[l], big.NewRat(1, 2)) }

// probability returns that of a condition, given the assumptions and some more literals.
func (c *trial) probability(holds func(row) bool, given ...formula.Lit) *big.Rat {
	total := new(big.Rat)
	given = slices.Concat(c.assumed, given)
	for r := range c.all() + 1 {
		if r.meetsAll(given) && holds(r) {
			product := big.NewRat(1, 1)
			for _, v := range members(c.all() &^ clause(given).variables()) {
				product.Mul(product, c.chance(v.Lit(r.has(v))))
			}
			total.Add(total, product)
		}
	}
	return total
}

func (c *trial) requireAbout(want *big.Rat, text string) {
	wanted, _ := want.Float64()
	got, _ := c.number(text).Float64()
	require.InDelta(c, wanted, got, 1e-14)
}

func (c *trial) cutSets() (minimal []row) {
	failures := each(c.rows(), func(r row) row { return r &^ clause(c.assumed).variables() })
	for _, r := range failures {
		if !slices.ContainsFunc(failures, func(other row) bool { return other != r && other&^r == 0 }) {
			minimal = append(minimal, r)
		}
	}
	return minimal
}

func checkCutSets(c *trial) {
	if c.isRefused("cutsets") {
		return
	}
	var reply struct{ Cutsets []struct{ Events []string } }
	c.ask(&reply, "cutsets")
	var got []row
	for _, set := range reply.Cutsets {
		got = append(got, gate(formula.And, each(set.Events, func(name string) term { return variable(int(c.variable(name))) })...).variables())
	}
	require.ElementsMatch(c, c.cutSets(), got)
}

func checkImportance(c *trial) {
	if c.isRefused("importance") {
		return
	}
	if c.probability(c.holds).Sign() == 0 {
		c.requireRefusal("importance")
		return
	}
	var reply struct {
		Probability string
		Importance  []struct {
			Name, Birnbaum string
			FussellVesely  string `json:"fussell_vesely"`
		}
	}
	c.ask(&reply, "importance", opt("relevant", true), opt("fussell-vesely", true))
	c.requireAbout(c.probability(c.holds), reply.Probability)
	sets, listed, relevant := c.cutSets(), row(0), row(0)
	someSetWith := func(part row) *big.Rat {
		return c.probability(func(r row) bool {
			return slices.ContainsFunc(sets, func(set row) bool { return set&part == part && set&^r == 0 })
		})
	}
	for _, event := range reply.Importance {
		v := c.variable(event.Name)
		listed |= 1 << v
		c.requireAbout(new(big.Rat).Sub(c.probability(c.holds, v.Lit(true)), c.probability(c.holds, v.Lit(false))), event.Birnbaum)
		c.requireAbout(new(big.Rat).Quo(someSetWith(1<<v), someSetWith(0)), event.FussellVesely)
	}
	for _, v := range members(c.all() &^ clause(c.assumed).variables()) {
		if slices.ContainsFunc(c.rows(), func(r row) bool { return !c.holds(r ^ 1<<v) }) {
			relevant |= 1 << v
		}
	}
	require.Equal(c, members(relevant), members(listed))
}

func checkUncertainty(c *trial) {
	if c.isRefused("uncertainty") {
		return
	}
	var reply struct{ Mean, Deviation string }
	c.ask(&reply, "uncertainty", opt("n", 2+c.roll(100)))
	c.requireAbout(c.probability(c.holds), reply.Mean)
	require.Equal(c, "0", reply.Deviation)
}

func checkCurve(c *trial) {
	if c.isRefused("curve") {
		return
	}
	var reply struct {
		Points []struct{ Probability string }
	}
	steps := 1 + c.roll(4)
	c.ask(&reply, "curve", opt("step", 8760/steps))
	require.Len(c, reply.Points, steps+1)
	for i, point := range reply.Points {
		c.weighing = maps.Clone(c.weights)
		for _, v := range members(c.timed) {
			p := new(big.Rat).Mul(c.weights[v.Lit(true)], big.NewRat(int64(i), int64(steps)))
			c.weighing[v.Lit(true)], c.weighing[v.Lit(false)] = p, new(big.Rat).Sub(big.NewRat(1, 1), p)
		}
		c.requireAbout(c.probability(c.holds), point.Probability)
	}
}

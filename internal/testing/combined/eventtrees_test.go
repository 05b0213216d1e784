package combined

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// plant is two event trees. The initiating event I has the first, which collects only formulas, so that
// its sequence S0 serves every question as a signal. J has the second, with factors and a link to the first.
// Terms have two more variables than the input: the house events h0 and h1.
type plant struct {
	*input
	roll      oracle.Dice
	trees     [2]piece
	frequency *big.Rat // of J
	defined   []string // gates and rules
	branches  []string // of the tree that is being drawn
	named     []piece
	forks     int
}

// piece is a part of an event tree: its XML, and the paths that it makes of one.
type piece struct {
	xml  string
	walk func(route) []route
}

// route is a path so far.
type route struct {
	initiator, sequence string
	states              []string
	houses              row
	collected           []flavoured
	factor              *big.Rat // a new one for each collected expression
}

// flavoured is a formula with the values that the house events have for it.
type flavoured struct {
	term
	houses row
}

func hasEventTrees(in *input) bool { return in.plant != nil }

func drawEventTrees(roll oracle.Dice) *input {
	in := newInput("tree.xml", 1+roll(7))
	p := &plant{input: in, roll: roll, frequency: big.NewRat(int64(1+roll(30)), 10)}
	in.plant, in.signal = p, "I/S0"
	in.printf(`<opsa-mef><define-initiating-event name="I" event-tree="T0"/>`)
	in.printf(`<define-initiating-event name="J" event-tree="T1"><frequency><float value="%s"/></frequency></define-initiating-event>`, p.frequency.FloatString(1))
	for i := range p.trees {
		p.named, p.branches, p.forks = nil, nil, 0
		p.trees[i] = then(p.drawCollect(), p.drawBranch(i, 3, true))
		in.printf(`<define-event-tree name="T%d">`, i)
		for fork := range p.forks {
			in.printf(`<define-functional-event name="F%d"/>`, fork)
		}
		in.printf("%s", [...]string{`<define-sequence name="S0"/><define-sequence name="S1"/>`,
			`<define-sequence name="link"><event-tree name="T0"/></define-sequence>`}[i])
		in.printf("%s<initial-state>%s</initial-state></define-event-tree>", strings.Join(p.branches, "\n"), p.trees[i].xml)
	}
	in.printf(`<define-consequence name="A"><initiating-event name="I"/><sequence name="S0"/></define-consequence>`)
	in.printf(`<define-consequence name="B"><initiating-event name="J"/><sequence name="S0"/></define-consequence>`)
	in.printf(`<define-consequence name="C"><initiating-event name="J"/><sequence name="S1"/></define-consequence>`)
	in.printf(`<define-consequence-group name="all"><consequence name="A"/><consequence name="B"/><consequence name="C"/></define-consequence-group>`)
	in.printf(`%s<define-house-event name="h0"/><define-house-event name="h1"/>`, strings.Join(p.defined, "\n"))
	var paths []term
	for _, r := range p.routes(0) {
		if r.initiator == "I" && r.sequence == "S0" {
			paths = append(paths, gate(formula.And, each(r.collected, p.withoutHouses)...))
		}
	}
	in.require(gate(formula.Or, paths...))
	in.drawBasicEvents(roll)
	return in
}

func (p *plant) withoutHouses(f flavoured) term {
	t := f.term
	if house := t.variable - formula.Var(len(p.names)); t.isVariable && house >= 0 {
		return term{op: formula.And, negated: f.houses.has(house) == t.negated}
	}
	t.operands = each(t.operands, func(operand term) term { return p.withoutHouses(flavoured{operand, f.houses}) })
	return t
}

func (p *plant) routes(houses row) []route {
	return slices.Concat(p.trees[0].walk(route{initiator: "I", houses: houses, factor: big.NewRat(1, 1)}),
		p.trees[1].walk(route{initiator: "J", houses: houses, factor: p.frequency}))
}

func then(first, second piece) piece {
	return piece{first.xml + second.xml, func(r route) []route { return slices.Concat(each(first.walk(r), second.walk)...) }}
}

func instruction(xml string, change func(*route)) piece {
	return piece{xml, func(r route) []route {
		r.collected = slices.Clone(r.collected)
		change(&r)
		return []route{r}
	}}
}

// drawBranch always has a way to S0 if it is the first.
func (p *plant) drawBranch(tree, depth int, first bool) piece {
	start := instruction("", func(*route) {})
	for range p.roll(3) {
		start = then(start, p.drawInstruction(tree, 2))
	}
	switch kind := p.roll(6); {
	case kind == 1 && tree == 1:
		return then(start, piece{`<sequence name="link"/>`, func(r route) []route {
			r.states = nil
			return p.trees[0].walk(r)
		}})
	case kind == 2 && len(p.named) > 0 && !first:
		return then(start, pick(p.roll, p.named))
	case kind < 2 || depth == 0:
		name := map[bool]string{false: "S0", true: "S1"}[!first && oneIn(p.roll, 2)]
		return then(start, instruction(`<sequence name="`+name+`"/>`, func(r *route) { r.sequence = name }))
	}
	fork := p.drawFork(tree, depth, first)
	if oneIn(p.roll, 3) {
		name := fmt.Sprint("B", len(p.named))
		p.branches = append(p.branches, fmt.Sprintf(`<define-branch name="%s">%s</define-branch>`, name, fork.xml))
		fork.xml = `<branch name="` + name + `"/>`
		p.named = append(p.named, fork)
	}
	return then(start, fork)
}

func (p *plant) drawFork(tree, depth int, first bool) piece {
	event := fmt.Sprint("F", p.forks)
	p.forks++
	var paths []piece
	xml := `<fork functional-event="` + event + `">`
	for state := range 1 + p.roll(3) {
		enter := instruction("", func(r *route) { r.states = append(slices.Clip(r.states), fmt.Sprint(event, "s", state)) })
		paths = append(paths, then(enter, p.drawBranch(tree, depth-1, first && state == 0)))
		xml += fmt.Sprintf(`<path state="s%d">%s</path>`, state, paths[state].xml)
	}
	return piece{xml + "</fork>\n", func(r route) []route {
		return slices.Concat(each(paths, func(path piece) []route { return path.walk(r) })...)
	}}
}

func (p *plant) drawCollect() piece {
	t, name := drawTerm(p.roll, len(p.names)+2, 2), fmt.Sprint("g", len(p.defined))
	xml := (&input{names: append(slices.Clip(p.names), "h0", "h1")}).openPSA(t)
	p.defined = append(p.defined, fmt.Sprintf(`<define-gate name="%s">%s</define-gate>`, name, strings.ReplaceAll(xml, `basic-event name="h`, `house-event name="h`)))
	return instruction(`<collect-formula><gate name="`+name+`"/></collect-formula>`, func(r *route) { r.collected = append(r.collected, flavoured{t, r.houses}) })
}

func (p *plant) drawInstruction(tree, depth int) piece {
	switch kind := p.roll(7); {
	case kind == 2:
		house, value, direction := p.roll(2), p.roll(2), pick(p.roll, []string{"forward", "backward", "both"})
		xml := fmt.Sprintf(`<set-house-event name="h%d" direction="%s"><constant value="%t"/></set-house-event>`, house, direction, value == 1)
		return instruction(xml, func(r *route) {
			set := func(houses *row) { *houses = *houses&^(1<<house) | row(value)<<house }
			if direction != "backward" {
				set(&r.houses)
			}
			for i := 0; direction != "forward" && i < len(r.collected); i++ {
				set(&r.collected[i].houses)
			}
		})
	case kind == 3 && tree == 1:
		factor := big.NewRat(int64(p.roll(11)), 10)
		return instruction(`<collect-expression><float value="`+factor.FloatString(1)+`"/></collect-expression>`,
			func(r *route) { r.factor = new(big.Rat).Mul(r.factor, factor) })
	case kind == 4 && depth > 0:
		return p.drawCondition(p.drawInstruction(tree, depth-1), p.drawInstruction(tree, depth-1))
	case kind == 5 && depth > 0:
		block := then(p.drawInstruction(tree, depth-1), p.drawInstruction(tree, depth-1))
		name := fmt.Sprint("r", len(p.defined))
		p.defined = append(p.defined, fmt.Sprintf(`<define-rule name="%s"><block>%s</block></define-rule>`, name, block.xml))
		return piece{`<rule name="` + name + `"/>`, block.walk}
	}
	return p.drawCollect()
}

func (p *plant) drawCondition(yes, no piece) piece {
	event, state := p.roll(3), p.roll(2)
	test := fmt.Sprintf(`<test-functional-event name="F%d" state="s%d"/>`, event, state)
	holds := func(r route) bool { return slices.Contains(r.states, fmt.Sprint("F", event, "s", state)) }
	if oneIn(p.roll, 3) {
		test, holds = `<test-initiating-event name="J"/>`, func(r route) bool { return r.initiator == "J" }
	}
	return piece{"<if>" + test + yes.xml + no.xml + "</if>", func(r route) []route {
		if holds(r) {
			return yes.walk(r)
		}
		return no.walk(r)
	}}
}

// value enumerates the assignments. Paths that have the very same factor are alternatives, and others add up.
func (c *trial) value(routes []route) *big.Rat {
	alternatives, total := map[*big.Rat][]term{}, new(big.Rat)
	for _, r := range routes {
		alternatives[r.factor] = append(alternatives[r.factor], gate(formula.And, each(r.collected, c.plant.withoutHouses)...))
	}
	for factor, paths := range alternatives {
		total.Add(total, new(big.Rat).Mul(factor, c.probability(gate(formula.Or, paths...).holds)))
	}
	return total
}

func checkSequences(c *trial) {
	c.options = slices.DeleteFunc(c.options, func(o option) bool { return o.name == "signal" })
	houses := row(c.roll(4))
	if houses != 0 {
		c.options = append(c.options, opt("set", fmt.Sprintf("h0=%t,h1=%t", houses.has(0), houses.has(1))))
	}
	if c.isRefused("sequences") {
		return
	}
	type sum struct {
		Event       string `json:"initiating_event"`
		Name, Value string
	}
	var reply struct{ Sequences, Consequences []sum }
	exact, own := oneIn(c.roll, 2), []option(nil)
	if exact {
		own = append(own, opt("exact", true))
	}
	c.ask(&reply, "sequences", own...)
	ends := map[string][]route{}
	for _, r := range c.plant.routes(houses) {
		ends[r.initiator+"/"+r.sequence] = append(ends[r.initiator+"/"+r.sequence], r)
	}
	require.Len(c, reply.Sequences, len(ends))
	for _, s := range reply.Sequences {
		c.requireNumber(c.value(ends[s.Event+"/"+s.Name]), s.Value, exact)
	}
	all := c.value(slices.Concat(ends["I/S0"], ends["J/S0"], ends["J/S1"]))
	require.Equal(c, []string{"A", "B", "C", "all"}, each(reply.Consequences, func(s sum) string { return s.Name }))
	c.requireNumber(all, reply.Consequences[3].Value, exact)

	// As a signal, the group has variables for its factors.
	if c.weighing != nil && all.Sign() != 0 {
		var group struct{ Probability string }
		c.options = append(c.options, opt("signal", "all"))
		c.ask(&group, "importance")
		c.requireNumber(all, group.Probability, false)
	}
}

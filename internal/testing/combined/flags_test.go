package combined

import (
	"fmt"
	"maps"
	"math/big"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// flagSet says which of the common flags a question takes.
type flagSet uint8

const (
	withAssume flagSet = 1 << iota
	withProject
	withWeights
	withEngine
	withNumbers
	withAll = withAssume | withProject | withWeights | withEngine | withNumbers
)

// flags are a case's common flags, and what they make of its input.
type flags struct {
	options []option
	tables  []file // that the options name

	assumed  []formula.Lit
	shown    row
	weighing map[formula.Lit]*big.Rat // nil without weights
	factor   int64                    // the multiplier that holds
	engine   string
	numbers  bool
	threads  int
	eager    int // makes the engines try at once what they otherwise try late, and picks the one that leads
}

// option is a flag of a command, or a field of a request.
type option struct {
	name  string // as the flag has it
	value any    // true, a number or a string
	// first is set where the option cannot wait until a grammar is stored.
	first bool
}

func opt(name string, value any) option { return option{name: name, value: value} }

func (o option) argument() string {
	switch {
	case len(o.name) == 1:
		return fmt.Sprintf("-%s%v", o.name, o.value)
	case o.value == true:
		return "--" + o.name
	}
	return fmt.Sprintf("--%s=%v", o.name, o.value)
}

func (c *trial) drawFlags(roll oracle.Dice) {
	c.shown, c.weighing, c.factor = c.all()&^c.hidden, c.weights, max(1, c.multiplier)
	c.threads = 1 + roll(3)
	if oneIn(roll, 2) {
		c.eager = 1 + roll(64)
	}
	if c.signal != "" {
		c.options = append(c.options, option{"signal", c.signal, true})
	}
	takes := func(flag flagSet, once int) bool { return oneIn(roll, once) && c.question.flags&flag != 0 }
	if takes(withEngine, 2) {
		c.engine = pick(roll, []string{"search", "tables", "pushdown"})
		c.options = append(c.options, option{"engine", c.engine, true})
	}
	if c.numbers = takes(withNumbers, 5) && c.numbered; c.numbers {
		c.options = append(c.options, option{"numbers", true, true})
	}
	if takes(withProject, 2) {
		c.drawProjection(roll)
	}
	if c.abstract != 0 && takes(withProject, 2) {
		c.shown, c.options = c.shown&^c.abstract, append(c.options, opt("concrete", true))
		c.putAllFirst()
	}
	if takes(withWeights, 2) {
		c.drawWeights(roll)
	}
	if takes(withAssume, 2) {
		c.drawAssumptions(roll)
	}
}

func (c *trial) drawProjection(roll oracle.Dice) {
	if c.projected && oneIn(roll, 3) {
		c.shown, c.options = c.all(), append(c.options, option{"no-project", true, true})
		return
	}
	c.shown = c.all() &^ row(roll(1<<len(c.names)))
	c.drawList(roll, "project", each(members(c.shown), c.name), c.shown&c.hidden != 0)
}

// drawList gives a list to its flag, or to that flag's file.
func (c *trial) drawList(roll oracle.Dice, flag string, items []string, first bool) {
	if !oneIn(roll, 3) {
		c.options = append(c.options, option{flag, strings.Join(items, ","), first})
		return
	}
	c.tables = append(c.tables, file{flag + ".txt", strings.Join(items, pick(roll, []string{"\n", "\r\n", ", "})) + "\n"})
	c.options = append(c.options, option{flag + "-file", flag + ".txt", first})
}

func (c *trial) drawWeights(roll oracle.Dice) {
	if c.weights != nil && oneIn(roll, 3) {
		c.weighing, c.factor, c.options = nil, 1, append(c.options, opt("unweighted", true))
		return
	}
	c.weighing = map[formula.Lit]*big.Rat{}
	maps.Copy(c.weighing, c.weights)
	table, set := "variable,probability\n", row(roll(1<<len(c.names))|1)
	for _, v := range members(set) {
		p := big.NewRat(int64(1+roll(10))%10, 9)
		c.weighing[v.Lit(true)], c.weighing[v.Lit(false)] = p, new(big.Rat).Sub(big.NewRat(1, 1), p)
		table += fmt.Sprintf("%s,%s\n", c.names[v], p.RatString())
	}
	c.tables = append(c.tables, file{"weights.csv", table})
	c.options = append(c.options, option{"weights", "weights.csv", c.numbers || set&^c.shown != 0})
}

func (c *trial) drawAssumptions(roll oracle.Dice) {
	isHidden := false
	for range 1 + roll(3) {
		l := roll.Literal(len(c.names))
		c.assumed, isHidden = append(c.assumed, l), isHidden || !c.shown.has(l.Var())
	}
	c.drawList(roll, "assume", each(c.assumed, c.spell), isHidden)
	if oneIn(roll, 5) {
		c.complete()
	}
}

// complete must see all assumptions and the projection, so it goes with them.
func (c *trial) complete() {
	others := c.shown
	for _, l := range c.assumed {
		others &^= 1 << l.Var()
	}
	c.assumed = append(c.assumed, each(members(others), func(v formula.Var) formula.Lit { return v.Lit(false) })...)
	c.options = append(c.options, opt("complete", true))
	c.putAllFirst()
}

// putAllFirst keeps the options so far from waiting until a grammar is stored.
func (c *trial) putAllFirst() {
	for i := range c.options {
		c.options[i].first = true
	}
}

// name returns what flags and replies call a variable.
func (c *trial) name(v formula.Var) string {
	if c.numbers {
		return strconv.Itoa(int(v) + 1)
	}
	return c.names[v]
}

func (c *trial) spell(l formula.Lit) string {
	if l.Negated() {
		return "-" + c.name(l.Var())
	}
	return c.name(l.Var())
}

package combined

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
)

// The case's input is the old version. The new one is drawn over its variables, but for some that it lacks or adds.
var comparisonQuestions = []question{
	{name: "compare", flags: withAssume | withProject | withEngine, doors: []door{byCommand, bySession}, suits: hasOneFile, check: checkDifference},
	{name: "errors", flags: withAssume | withWeights | withEngine, doors: []door{byCommand, bySession}, suits: isOneCircuit, check: checkErrors},
}

func hasOneFile(in *input) bool { return len(in.files) == 1 && in.signal == "" && in.multiplier == 0 }

func isOneCircuit(in *input) bool {
	return hasOneFile(in) && slices.Contains([]string{"circuit.bench", "circuit.aag"}, in.files[0].name)
}

func (c *trial) compare(reply any, newer *input) {
	path := c.write(newer.files[0].name, newer.files[0].text)
	if c.door.name == bySession.name {
		c.ask(reply, "compare", opt("new", path))
		return
	}
	c.files = append(c.files, newer.files[0])
	c.ask(reply, "compare")
}

// drawEdit returns the input's constraints with some left out, and some added over n variables.
func (c *trial) drawEdit(n int) (conjuncts []term) {
	for _, kept := range c.constraints {
		if !oneIn(c.roll, 6) {
			conjuncts = append(conjuncts, kept.term)
		}
	}
	for range c.roll(3) {
		conjuncts = append(conjuncts, drawConstraint(c.roll, n))
	}
	return conjuncts
}

func checkDifference(c *trial) {
	older, newer := *c.input, newInput("new.txt", 0)
	if oneIn(c.roll, 3) && !c.has("complete") {
		c.names = append(slices.Clip(c.names), "added")
	}
	edited := gate(formula.And, c.drawEdit(len(c.names))...)
	newer.names = each(c.names, func(name string) string { return fmt.Sprintf("%q", name) })
	newer.printf("%s", newer.infix(textSyntax, edited))
	has := edited.variables()
	if !has.has(formula.Var(len(older.names))) {
		c.names = older.names
	}
	if !c.has("project") && !c.has("project-file") {
		if c.has("concrete") || c.has("complete") && older.projected {
			return
		}
		c.shown |= has // a variable is shown if either version shows it
	}
	inOld, inNew := map[row]bool{}, map[row]bool{}
	for r := range c.all() + 1 {
		inOld[r&c.shown] = inOld[r&c.shown] || r.meetsAll(c.assumed) && r&^older.all() == 0 && older.holds(r)
		inNew[r&c.shown] = inNew[r&c.shown] || r.meetsAll(c.assumed) && r&^has == 0 && edited.holds(r)
	}
	kinds := map[[2]bool][]row{}
	for r := range inOld {
		kinds[[2]bool{inOld[r], inNew[r]}] = append(kinds[[2]bool{inOld[r], inNew[r]}], r)
	}
	lost, gained, kept := kinds[[2]bool{true, false}], kinds[[2]bool{false, true}], kinds[[2]bool{true, true}]

	var reply struct {
		OnlyOld       string `json:"only_old"`
		OnlyNew       string `json:"only_new"`
		Both, Verdict string
		Examples      map[string]model
	}
	c.compare(&reply, newer)
	require.Equal(c, fmt.Sprintln(len(lost), len(gained), len(kept)), fmt.Sprintln(reply.OnlyOld, reply.OnlyNew, reply.Both))
	require.Equal(c, [2][2]string{{"same", "generalization"}, {"specialization", "changed"}}[min(len(lost), 1)][min(len(gained), 1)], reply.Verdict)
	for key, rows := range map[string][]row{"only_old": lost, "only_new": gained} {
		example, given := reply.Examples[key]
		if require.Equal(c, len(rows) > 0, given, key); given {
			require.Contains(c, rows, c.rowOf(example, c.shown), key)
		}
	}
}

func checkErrors(c *trial) {
	exact, newer := c.constraints[0].term, newInput("new.bench", len(c.names))
	approximate := gate(pick(c.roll, []formula.Op{formula.Or, formula.Xor}), exact, drawTerm(c.roll, len(c.names), 3))
	newer.printBench([]term{approximate})
	var inputs, wrong []row
	for r := range c.all() + 1 {
		if !r.meetsAll(c.assumed) {
			continue
		}
		if inputs = append(inputs, r); exact.holds(r) != approximate.holds(r) {
			wrong = append(wrong, r)
		}
	}
	if c.weight(inputs...).Sign() == 0 {
		return
	}
	var reply struct {
		Inputs  string
		Outputs []struct{ Count, Rate string }
		Any     struct{ Count, Rate string }
		Example model
	}
	c.compare(&reply, newer)
	require.Equal(c, fmt.Sprintln(len(inputs), len(wrong)), fmt.Sprintln(reply.Inputs, reply.Any.Count))
	require.Equal(c, reply.Any, reply.Outputs[0])
	c.requireNumber(new(big.Rat).Quo(c.weight(wrong...), c.weight(inputs...)), reply.Any.Rate, false)
	if len(wrong) > 0 {
		require.Contains(c, wrong, c.rowOf(reply.Example, c.all()))
	}
}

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

var faultTreeFormats = []format{{"opsa", drawFaultTree}}

var faultTreeQuestions = []question{
	{name: "cutsets", flags: withAssume, doors: []door{byCommand, bySession}, suits: isFaultTree, check: checkCutSets},
}

func isFaultTree(in *input) bool { return in.files[0].name == "tree.xml" }

func drawFaultTree(roll oracle.Dice) *input {
	n := 1 + roll(9)
	top := gate(formula.Op(roll(2)), drawTerm(roll, n, 4), drawTerm(roll, n, 3))
	in := newInput("tree.xml", n)
	in.printf(`<opsa-mef><define-fault-tree name="tree"><define-gate name="top">%s</define-gate></define-fault-tree><model-data>`, in.openPSA(top))
	in.require(top)
	in.weights = map[formula.Lit]*big.Rat{}
	for v, name := range in.names {
		tenths := int64(1 + roll(9))
		in.weights[formula.Var(v).Lit(true)], in.weights[formula.Var(v).Lit(false)] = big.NewRat(tenths, 10), big.NewRat(10-tenths, 10)
		in.printf(`<define-basic-event name="%s"><float value="0.%d"/></define-basic-event>`, name, tenths)
	}
	in.printf("</model-data></opsa-mef>")
	return in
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

func checkCutSets(c *trial) {
	var reply struct{ Cutsets []struct{ Events []string } }
	c.ask(&reply, "cutsets")
	var got, want []row
	for _, set := range reply.Cutsets {
		got = append(got, gate(formula.And, each(set.Events, func(name string) term { return variable(int(c.variable(name))) })...).variables())
	}
	failures := each(c.rows(), func(r row) row { return r &^ clause(c.assumed).variables() })
	for _, r := range failures {
		if !slices.ContainsFunc(failures, func(other row) bool { return other != r && other&^r == 0 }) {
			want = append(want, r)
		}
	}
	require.ElementsMatch(c, want, got)
}

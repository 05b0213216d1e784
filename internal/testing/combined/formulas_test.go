package combined

import (
	"fmt"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var formulaFormats = []format{{"text", drawText}, {"tptp", drawTPTP}, {"two-files", drawTwoFiles}}

// syntax is how a language spells the operators that stand between their operands.
type syntax struct{ not, and, or, xor string }

// infix spells a term. Only the text language has constants and sums, so for others it must be basic.
func (in *input) infix(s syntax, t term) string {
	operands := each(t.operands, func(operand term) string { return in.infix(s, operand) })
	var text string
	switch {
	case t.isVariable:
		text = in.names[t.variable]
	case len(operands) == 0:
		text = fmt.Sprint(t.holdsWith(0))
	case t.op == formula.Between:
		text = fmt.Sprintf("(%d <= %s <= %d)", t.least, strings.Join(operands, " + "), t.most)
	default:
		text = "(" + strings.Join(operands, [...]string{formula.And: s.and, formula.Or: s.or, formula.Xor: s.xor}[t.op]) + ")"
	}
	if t.negated {
		return s.not + text
	}
	return text
}

var textSyntax = syntax{"-", " & ", " | ", " ^ "}

func drawText(roll oracle.Dice) *input {
	n, conjuncts := drawConjuncts(roll)
	in := newInput("formula.txt", n)
	in.lined = true
	for _, conjunct := range mentionAll(n, conjuncts) {
		in.printf("%s;", in.infix(textSyntax, conjunct))
		in.require(conjunct)
	}
	return in
}

func drawTPTP(roll oracle.Dice) *input {
	n, conjuncts := drawConjuncts(roll)
	in := newInput("axioms.p", n)
	for i, conjunct := range mentionAll(n, conjuncts) {
		in.printf("fof(a%d, axiom, %s).", i, in.infix(syntax{"~", " & ", " | ", " <~> "}, conjunct.basic(true)))
		in.require(conjunct)
	}
	return in
}

// drawTwoFiles puts further rules in text beside an input of another format.
func drawTwoFiles(roll oracle.Dice) *input {
	in := pick(roll, []func(oracle.Dice) *input{drawText, drawUVL, drawBench})(roll)
	rule := drawConstraint(roll, len(in.names))
	in.files, in.lined = append(in.files, file{"more.txt", in.infix(textSyntax, rule) + "\n"}), false
	in.require(rule)
	return in
}

package combined

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// DIMACS is listed twice, since the engines do most for clauses.
var dimacsFormats = []format{{"dimacs", drawDIMACS}, {"dimacs", drawDIMACS}}

func drawDIMACS(roll oracle.Dice) *input {
	isNamed, isProjected, isWeighted, isMultiplied := oneIn(roll, 2), oneIn(roll, 3), oneIn(roll, 3), oneIn(roll, 6)
	n, conjuncts := drawConjuncts(roll)
	var lines []term
	for _, conjunct := range conjuncts {
		lines = append(lines, clausesOf(conjunct, oneIn(roll, 3))...)
	}
	in := newInput("clauses.cnf", n)
	in.numbered, in.lined = true, true
	in.printf("p cnf %d %d", n, len(lines))
	for v := range in.names {
		if isNamed {
			in.printf("c %d %s", v+1, in.names[v])
		} else {
			in.names[v] = fmt.Sprint(v + 1)
		}
	}
	if in.projected = isProjected; isProjected {
		in.hidden = row(roll(1 << n))
		in.printf("c p show %s", numbers(each(members(in.all()&^in.hidden), func(v formula.Var) term { return variable(int(v)) })))
	}
	if isWeighted {
		in.drawLiteralWeights(roll)
	}
	if isMultiplied {
		in.multiplier = int64(2 + roll(7))
		in.printf("c MUST MULTIPLY BY %d", in.multiplier)
	}
	for _, line := range lines {
		in.printf("%s%s", map[formula.Op]string{formula.Xor: "x "}[line.op], numbers(line.operands))
		in.require(line)
	}
	return in
}

// drawLiteralWeights draws weights that are often equal, as symmetry needs, and sometimes 0 or negative.
func (in *input) drawLiteralWeights(roll oracle.Dice) {
	in.weights = map[formula.Lit]*big.Rat{}
	choices := []*big.Rat{big.NewRat(1, 2), big.NewRat(1, 1), big.NewRat(3, 10), big.NewRat(7, 3), new(big.Rat), big.NewRat(-1, 2)}
	choices = choices[:1+roll(len(choices))]
	for l := range formula.Lit(2 * len(in.names)) {
		in.weights[l] = pick(roll, choices)
		in.printf("c p weight %d %s 0", l.DIMACS(), in.weights[l].RatString())
	}
}

func numbers(literals []term) string {
	number := func(l term) string { return fmt.Sprint(l.variable.Lit(!l.negated).DIMACS(), " ") }
	return strings.Join(each(literals, number), "") + "0"
}

// clausesOf returns the prime clauses that a greedy pass over a term's truth table finds.
// A clause stays as it is, and so may a parity of literals.
func clausesOf(t term, keepParity bool) (clauses []term) {
	isFlat := !t.isVariable && !t.negated && !slices.ContainsFunc(t.operands, func(operand term) bool { return !operand.isVariable })
	if isFlat && (t.op == formula.Or || t.op == formula.Xor && keepParity) {
		return []term{t}
	}
	used := t.variables()
	var trues, falses []row
	for r := range used + 1 {
		if r&^used == 0 && t.holds(r) {
			trues = append(trues, r)
		} else if r&^used == 0 {
			falses = append(falses, r)
		}
	}
	for len(falses) > 0 {
		r, kept := falses[0], used
		for _, v := range members(used) {
			if !slices.ContainsFunc(trues, func(other row) bool { return (other^r)&kept&^(1<<v) == 0 }) {
				kept &^= 1 << v
			}
		}
		clauses = append(clauses, clause(each(members(kept), func(v formula.Var) formula.Lit { return v.Lit(!r.has(v)) })))
		falses = slices.DeleteFunc(falses, func(other row) bool { return (other^r)&kept == 0 })
	}
	return clauses
}

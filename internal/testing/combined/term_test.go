package combined

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// row is a line of a truth table: bit v is the value of variable v. It also serves as a set of variables.
type row uint32

func (r row) has(v formula.Var) bool   { return r>>v&1 == 1 }
func (r row) meets(l formula.Lit) bool { return r.has(l.Var()) != l.Negated() }

func (r row) meetsAll(literals []formula.Lit) bool {
	return !slices.ContainsFunc(literals, func(l formula.Lit) bool { return !r.meets(l) })
}

// term is a formula that owes nothing to the product. An And of nothing is true, and an Or of nothing false.
type term struct {
	isVariable  bool
	variable    formula.Var
	op          formula.Op
	operands    []term
	least, most int // of Between
	negated     bool
}

func literal(l formula.Lit) term {
	return term{isVariable: true, variable: l.Var(), negated: l.Negated()}
}

func variable(v int) term                       { return literal(formula.Var(v).Lit(true)) }
func gate(op formula.Op, operands ...term) term { return term{op: op, operands: operands} }
func implies(a, b term) term                    { return gate(formula.Or, a.not(), b) }
func equal(a, b term) term                      { return gate(formula.Xor, a, b).not() }

func between(least, most int, operands ...term) term {
	return term{op: formula.Between, operands: operands, least: least, most: most}
}

func clause(literals []formula.Lit) term { return gate(formula.Or, each(literals, literal)...) }

func (t term) not() term {
	t.negated = !t.negated
	return t
}

func (t term) holds(r row) bool {
	if t.isVariable {
		return r.has(t.variable) != t.negated
	}
	trues := 0
	for _, operand := range t.operands {
		if operand.holds(r) {
			trues++
		}
	}
	return t.holdsWith(trues) != t.negated
}

func (t term) holdsWith(trues int) bool {
	return [...]bool{
		formula.And: trues == len(t.operands), formula.Or: trues > 0,
		formula.Xor: trues%2 == 1, formula.Between: t.least <= trues && trues <= t.most,
	}[t.op]
}

// variables returns those that occur.
func (t term) variables() (set row) {
	if t.isVariable {
		return 1 << t.variable
	}
	for _, operand := range t.operands {
		set |= operand.variables()
	}
	return set
}

// basic rewrites a term for the formats that have only not, and gates of two: And, Or, and Xor if keepXor is set.
// Constants are spelt with variable 0.
func (t term) basic(keepXor bool) term {
	if t.isVariable {
		return t
	}
	var result term
	switch half := len(t.operands) / 2; {
	case len(t.operands) == 0:
		result = gate(formula.And, variable(0), variable(0).not())
		result.negated = t.holdsWith(0)
	case t.op == formula.Between:
		with, without := between(t.least-1, t.most-1, t.operands[1:]...), between(t.least, t.most, t.operands[1:]...)
		result = choice(t.operands[0].basic(keepXor), with.basic(keepXor), without.basic(keepXor))
	case len(t.operands) == 1:
		result = t.operands[0].basic(keepXor)
	default: // in halves, since a parity's operands are repeated at each level
		left, right := gate(t.op, t.operands[:half]...).basic(keepXor), gate(t.op, t.operands[half:]...).basic(keepXor)
		if result = gate(t.op, left, right); t.op == formula.Xor && !keepXor {
			result = choice(left, right.not(), right)
		}
	}
	result.negated = result.negated != t.negated
	return result
}

func choice(condition, then, otherwise term) term {
	return gate(formula.Or, gate(formula.And, condition, then), gate(formula.And, condition.not(), otherwise))
}

// drawTerm returns a term over n variables, at most that deep.
func drawTerm(roll oracle.Dice, n, depth int) term {
	if depth == 0 || roll(4) == 0 {
		if oneIn(roll, 25) {
			return gate(formula.Op(roll(2)))
		}
		return literal(roll.Literal(n))
	}
	t := gate(pick(roll, []formula.Op{formula.Or, formula.And, formula.Or, formula.Xor, formula.Between}))
	for range 2 + roll(2) {
		t.operands = append(t.operands, drawTerm(roll, n, roll(depth)))
	}
	if t.op == formula.Between {
		t.least = roll(len(t.operands))
		t.most = t.least + roll(2)
	}
	t.negated = oneIn(roll, 4)
	return t
}

// drawConjuncts returns a number of variables, and constraints among them of the kinds that the engines look for.
func drawConjuncts(roll oracle.Dice) (n int, conjuncts []term) {
	if oneIn(roll, 3) {
		structured := roll.Structured()
		return structured.NumVars, each(structured.List, clause)
	}
	n = 1 + roll(10)
	for roll(7) > 0 && len(conjuncts) < 14 {
		conjuncts = append(conjuncts, drawConstraint(roll, n))
	}
	return n, conjuncts
}

func drawConstraint(roll oracle.Dice, n int) term {
	some := func(k int) []term {
		literals := make([]term, k)
		for i := range literals {
			literals[i] = literal(roll.Literal(n))
		}
		return literals
	}
	switch roll(12) {
	case 0: // a constant, or a short clause
		return gate(formula.Or, some(1+roll(2))...)
	case 1: // a copy
		return equal(variable(roll(n)), literal(roll.Literal(n)))
	case 2, 3: // a gate's definition
		return equal(variable(roll(n)), gate(formula.Op(roll(3)), some(2+roll(2))...))
	case 4:
		return gate(formula.Xor, some(2+roll(4))...)
	case 5: // a group, whose members are symmetric
		first := roll(n)
		group := between(roll(2), 1+roll(2))
		for v := first; v < min(n, first+5); v++ {
			group.operands = append(group.operands, variable(v))
		}
		return group
	case 6, 7:
		return gate(formula.Or, drawTerm(roll, n, 3), drawTerm(roll, n, 2))
	}
	return gate(formula.Or, some(2+roll(3))...)
}

func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

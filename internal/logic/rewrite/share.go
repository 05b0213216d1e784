package rewrite

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Share makes one gate of the gates of a lowered formula that have the same
// operands in any order. With simplify it also drops repeated operands, and
// folds gates such as x & -x.
func Share(f *formula.Formula, simplify bool) *formula.Formula {
	p := newPass(f)
	var known lists.Table[formula.Ref] // each an operator and its operands
	known.Grow(f.NumGates(), f.NumGates()+f.NumOperands())
	var gates, key []formula.Ref
	return p.run(func(gate formula.Ref, operands []formula.Ref) formula.Ref {
		op, odd := f.Op(gate), false
		if op == formula.Xor {
			for i, operand := range operands {
				odd, operands[i] = odd != operand.Negated(), operand.NotIf(operand.Negated())
			}
		}
		slices.Sort(operands)
		if simplify {
			var contradictory bool
			if operands, contradictory = simplified(op, operands); contradictory {
				return formula.False
			}
			if op == formula.Xor && len(operands) > 0 && operands[0] == formula.True {
				operands, odd = operands[1:], !odd
			}
		}
		key = append(append(key[:0], formula.Ref(op)), operands...)
		i, added := known.Intern(key...)
		if added {
			gates = append(gates, p.Gate(op, operands...))
		}
		return gates[i].NotIf(odd)
	})
}

// simplified relies on the order: constants first, and a negation after what it negates.
func simplified(op formula.Op, sorted []formula.Ref) (operands []formula.Ref, contradictory bool) {
	if op == formula.Xor {
		if sorted[0] == sorted[1] {
			return nil, false
		}
		return sorted, false
	}
	operands = slices.Compact(sorted)
	if operands[0] == formula.True {
		operands = operands[1:]
	}
	for i, operand := range operands {
		if operand == formula.False || i > 0 && operands[i-1] == operand.Not() {
			return nil, true
		}
	}
	return operands, false
}

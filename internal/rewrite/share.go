package rewrite

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Share makes one gate of the gates of a lowered formula that have the same
// operands in any order. With simplify it also drops repeated operands, and
// folds gates such as x & -x.
func Share(f *formula.Formula, simplify bool) *formula.Formula {
	p := newPass(f)
	type known struct {
		gate       formula.Ref
		start, end int32
	}
	table := make(map[uint64]known, f.NumGates())
	keys := make([]formula.Ref, 0, f.NumGates()+f.NumOperands())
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
		start, hash := len(keys), uint64(0)
		keys = append(append(keys, formula.Ref(op)), operands...)
		for _, r := range keys[start:] {
			hash = (hash ^ hash>>29 + uint64(r) + 1) * 0x9e3779b97f4a7c15
		}
		entry, found := table[hash]
		if found && slices.Equal(keys[entry.start:entry.end], keys[start:]) {
			keys = keys[:start]
		} else {
			entry = known{p.Gate(op, operands...), int32(start), int32(len(keys))}
			table[hash] = entry
		}
		return entry.gate.NotIf(odd)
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

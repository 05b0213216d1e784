package rewrite

import "github.com/cfsat/cfsat/formula"

// Merging says how far Flatten goes.
type Merging struct {
	Parities bool // also merges a ^ (b ^ c)
	Copies   int  // how many operands of shared gates may be copied into their users
}

// Flatten merges a gate into the one that uses it where associativity allows,
// as in a & (b & c) and a & -(b | c).
func Flatten(f *formula.Formula, merging Merging) *formula.Formula {
	p := newPass(f)
	copies := merging.Copies
	// Top down, so that a long chain is walked once and not once per link.
	type flat struct {
		start, end int32
		odd        bool // of the negations that a parity lost
	}
	flats := make([]flat, f.NumGates())
	kept := make([]bool, f.NumGates())
	if !f.Root().IsLit() {
		kept[f.Root().Gate()] = true
	}
	type item struct {
		formula.Ref
		copied bool
	}
	operands := make([]formula.Ref, 0, f.NumOperands())
	var pending []item
	push := func(gate formula.Ref, negate, copied bool) {
		inner := f.Operands(gate)
		for i := len(inner) - 1; i >= 0; i-- {
			pending = append(pending, item{inner[i].NotIf(negate), copied})
		}
	}
	for i := f.NumGates() - 1; i > 0; i-- {
		if !kept[i] {
			continue
		}
		op := f.Op(formula.GateRef(i))
		flats[i].start = int32(len(operands))
		for push(formula.GateRef(i), false, false); len(pending) > 0; {
			next := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if !next.IsLit() {
				copied := next.copied || p.uses[next.Gate()] > 1
				if merges(f, op, next.Ref) && (op != formula.Xor || merging.Parities) && (!copied || copies > 0) {
					if copied {
						copies -= len(f.Operands(next.Ref))
					}
					flats[i].odd = flats[i].odd != (op == formula.Xor && next.Negated())
					push(next.Ref, op != formula.Xor && next.Negated(), copied)
					continue
				}
				kept[next.Gate()] = true
			}
			operands = append(operands, next.Ref)
		}
		flats[i].end = int32(len(operands))
	}
	for i := 1; i < len(flats); i++ {
		if !kept[i] {
			continue
		}
		merged := operands[flats[i].start:flats[i].end]
		for j, operand := range merged {
			merged[j] = p.image(operand)
		}
		p.images[i] = p.Like(f, formula.GateRef(i), merged...).NotIf(flats[i].odd)
	}
	return p.Build(f.Vars(), p.image(f.Root()))
}

// merges reports whether the gate r can give its operands to an outer gate.
func merges(f *formula.Formula, outer formula.Op, r formula.Ref) bool {
	switch inner := f.Op(r); {
	case outer == formula.Between || inner == formula.Between:
		return false
	case outer == formula.Xor || inner == formula.Xor:
		return outer == inner
	default:
		return (outer == inner) != r.Negated()
	}
}

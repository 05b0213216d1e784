package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// maxLeaves is the size up to which nested gates stay in one constraint, which
// spares the helpers between them.
const maxLeaves = 6

// addKnown adds conjuncts that are no clauses, with a helper for each large or shared gate.
func (r *recovery) addKnown(conjuncts []Ref) {
	if len(conjuncts) == 0 {
		return
	}
	f, helper := r.Formula, Variable{Hidden: r.Projected()}
	r.Variables = slices.Clip(r.Variables)
	uses, needed := rewrite.Uses(f), make([]bool, f.NumGates())
	for _, conjunct := range conjuncts {
		needed[conjunct.Gate()] = true
	}
	for i := len(needed) - 1; i > 0; i-- {
		for _, operand := range f.Operands(formula.GateRef(i)) {
			if needed[i] && !operand.IsLit() {
				needed[operand.Gate()] = true
			}
		}
	}
	images, leaves := make([]Ref, f.NumGates()), make([]int, f.NumGates())
	name := func(gate int) {
		if !images[gate].IsLit() {
			output := Var(len(r.Variables))
			r.Variables, r.Gates = append(r.Variables, helper), append(r.Gates, Gate{output, images[gate]})
			images[gate], leaves[gate] = output.Ref(), 1
		}
	}
	for i := 1; i < len(needed); i++ {
		if !needed[i] {
			continue
		}
		gate := formula.GateRef(i)
		for _, operand := range f.Operands(gate) {
			if leaves[i]++; !operand.IsLit() {
				leaves[i] += leaves[operand.Gate()] - 1
			}
		}
		r.operands = r.operands[:0]
		for _, operand := range f.Operands(gate) {
			if !operand.IsLit() {
				if leaves[i] > maxLeaves {
					name(operand.Gate())
				}
				operand = images[operand.Gate()].NotIf(operand.Negated())
			}
			r.operands = append(r.operands, operand)
		}
		if leaves[i] > maxLeaves {
			leaves[i] = len(r.operands)
		}
		if images[i] = r.Like(f, gate, r.operands...); uses[i] > 1 {
			name(i)
		}
	}
	for _, conjunct := range conjuncts {
		r.Constraints = append(r.Constraints, images[conjunct.Gate()].NotIf(conjunct.Negated()))
	}
}

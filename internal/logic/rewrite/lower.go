package rewrite

import (
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// maxCounterCells bounds the gates that cardinality constraints become.
const maxCounterCells = 10_000_000

// Lower returns f with And and two-operand Xor as its only gates. f must be folded.
func Lower(f *formula.Formula) (*formula.Formula, error) {
	p := newPass(f)
	cells := 0
	lowered := p.run(func(gate formula.Ref, operands []formula.Ref) formula.Ref {
		switch f.Op(gate) {
		case formula.And:
			return p.And(operands...)
		case formula.Or:
			return p.And(negate(operands)...).Not()
		case formula.Xor:
			parity := operands[0]
			for _, operand := range operands[1:] {
				parity = p.Xor(parity, operand)
			}
			return parity
		}
		least, most := f.Bounds(gate)
		n := len(operands)
		if counterHeight(n-most, n-least, n) < counterHeight(least, most, n) {
			least, most, operands = n-most, n-least, negate(operands)
		}
		if cells += len(slices.Compact(slices.Clone(operands))) * counterHeight(least, most, n); cells > maxCounterCells {
			return formula.False
		}
		return p.counter(least, most, operands)
	})
	if cells > maxCounterCells {
		return nil, fmt.Errorf("the cardinality constraints are %w: terms times bounds add up to more than %d",
			formula.ErrTooLarge, maxCounterCells)
	}
	if cells > 0 {
		lowered = Fold(lowered, nil)
	}
	return lowered, nil
}

func negate(refs []formula.Ref) []formula.Ref {
	for i := range refs {
		refs[i] = refs[i].Not()
	}
	return refs
}

// counterHeight is how far a counter of n operands must count.
func counterHeight(least, most, n int) int {
	if most == n {
		return least
	}
	return most + 1
}

// counter is Sinz's sequential counter: reached[k] says that at least k of the
// operands so far are true.
func (p *pass) counter(least, most int, operands []formula.Ref) formula.Ref {
	reached := make([]formula.Ref, max(least, min(most, len(operands)-1))+1)
	if most == len(operands) {
		reached = reached[:least+1]
	}
	for k := 1; k < len(reached); k++ {
		reached[k] = formula.False
	}
	var conditions []formula.Ref
	for i := 0; i < len(operands); {
		operand, repeats := operands[i], 0 // a sum repeats an operand for its coefficient
		for ; i < len(operands) && operands[i] == operand; i++ {
			repeats++
		}
		if most < len(operands) {
			conditions = append(conditions, p.And(reached[max(0, most+1-repeats)], operand).Not())
		}
		for k := len(reached) - 1; k > 0; k-- {
			reached[k] = p.And(reached[k].Not(), p.And(reached[max(0, k-repeats)], operand).Not()).Not()
		}
	}
	return p.And(append(conditions, reached[least])...)
}

// WithoutXor replaces each Xor of a lowered formula by a conjunction of two
// clauses, a different one for each polarity, so that distribution makes no
// tautology of it. Both polarities of a gate are built once and then shared.
func WithoutXor(f *formula.Formula) *formula.Formula {
	var b formula.Builder
	forms := make([][2]formula.Ref, f.NumGates())
	forms[0] = [2]formula.Ref{formula.True, formula.False}
	form := func(r formula.Ref) formula.Ref {
		if r.IsLit() {
			return r
		}
		return forms[r.Gate()][r&1]
	}
	either := func(x, y formula.Ref) formula.Ref { return b.And(form(x).Not(), form(y).Not()).Not() }
	for i := 1; i < len(forms); i++ {
		gate := formula.GateRef(i)
		operands := f.Operands(gate)
		if f.Op(gate) == formula.Xor {
			x, y := operands[0], operands[1]
			forms[i] = [2]formula.Ref{
				b.And(either(x, y), either(x.Not(), y.Not())),
				b.And(either(x.Not(), y), either(y.Not(), x)),
			}
			continue
		}
		plain, dual := make([]formula.Ref, len(operands)), make([]formula.Ref, len(operands))
		for j, operand := range operands {
			plain[j], dual[j] = form(operand), form(operand.Not()).Not()
		}
		forms[i] = [2]formula.Ref{b.And(plain...), b.And(dual...).Not()}
	}
	return b.Build(f.Vars(), form(f.Root()))
}

// Package rewrite holds the passes that turn a formula into an equivalent one
// of a simpler shape.
package rewrite

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Uses returns how often each gate is the root or an operand of a gate in use.
func Uses(f *formula.Formula) []int32 {
	uses := make([]int32, f.NumGates())
	if f.Root().IsLit() {
		return uses
	}
	uses[f.Root().Gate()]++
	for i := f.Root().Gate(); i > 0; i-- {
		if uses[i] == 0 {
			continue
		}
		for _, operand := range f.Operands(formula.GateRef(i)) {
			if !operand.IsLit() {
				uses[operand.Gate()]++
			}
		}
	}
	return uses
}

// pass rebuilds a formula gate by gate.
type pass struct {
	formula.Builder
	from   *formula.Formula
	uses   []int32
	images []formula.Ref
	fixed  map[formula.Var]bool
}

func newPass(f *formula.Formula) *pass {
	p := &pass{from: f, uses: Uses(f), images: make([]formula.Ref, f.NumGates())}
	p.Grow(f.NumGates(), f.NumOperands())
	return p
}

func (p *pass) image(r formula.Ref) formula.Ref {
	if !r.IsLit() {
		return p.images[r.Gate()].NotIf(r.Negated())
	}
	if value, ok := p.fixed[r.Lit().Var()]; ok {
		return formula.True.NotIf(value == r.Negated())
	}
	return r
}

// run gives rebuild each gate in use with the images of its operands, which it may overwrite.
func (p *pass) run(rebuild func(gate formula.Ref, operands []formula.Ref) formula.Ref) *formula.Formula {
	var operands []formula.Ref
	for i := 1; i < len(p.uses); i++ {
		if p.uses[i] == 0 {
			continue
		}
		gate := formula.GateRef(i)
		operands = operands[:0]
		for _, operand := range p.from.Operands(gate) {
			operands = append(operands, p.image(operand))
		}
		p.images[i] = rebuild(gate, operands)
	}
	return p.Build(p.from.Vars(), p.image(p.from.Root()))
}

// Fold puts in the fixed values and removes constants: the result is a
// constant or holds none.
func Fold(f *formula.Formula, fixed map[formula.Var]bool) *formula.Formula {
	if len(fixed) == 0 && !foldable(f) {
		return f
	}
	p := newPass(f)
	p.fixed = fixed
	return p.run(func(gate formula.Ref, operands []formula.Ref) formula.Ref {
		trues, falses := 0, 0
		operands = slices.DeleteFunc(operands, func(r formula.Ref) bool {
			switch r {
			case formula.True:
				trues++
			case formula.False:
				falses++
			}
			return r == formula.True || r == formula.False
		})
		switch op := f.Op(gate); {
		case op == formula.And && falses > 0:
			return formula.False
		case op == formula.Or && trues > 0:
			return formula.True
		case op != formula.Between:
			return p.Gate(op, operands...).NotIf(op == formula.Xor && trues%2 == 1)
		}
		least, most := f.Bounds(gate)
		return p.between(max(least-trues, 0), min(most-trues, len(operands)), operands)
	})
}

func foldable(f *formula.Formula) bool {
	for i := 1; i < f.NumGates(); i++ {
		gate := formula.GateRef(i)
		if f.Op(gate) == formula.Between || slices.Min(f.Operands(gate)) <= formula.False {
			return true
		}
	}
	return false
}

// between builds a constraint as a plain gate where one says the same.
func (p *pass) between(least, most int, operands []formula.Ref) formula.Ref {
	switch n := len(operands); {
	case least > most:
		return formula.False
	case least == 0 && most == n:
		return formula.True
	case least == n, least == 0 && most == n-1:
		return p.And(operands...).NotIf(least == 0)
	case most == 0, least == 1 && most == n:
		return p.Or(operands...).NotIf(most == 0)
	}
	return p.Between(least, most, operands...)
}

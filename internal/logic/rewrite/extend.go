package rewrite

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Extend returns a builder that holds the gates of f, each under the reference that it has there.
func Extend(f *formula.Formula) *formula.Builder {
	var b formula.Builder
	b.Grow(f.NumGates(), f.NumOperands())
	for i := 1; i < f.NumGates(); i++ {
		b.Like(f, formula.GateRef(i), f.Operands(formula.GateRef(i))...)
	}
	return &b
}

// Assuming adds literals to a formula's conjuncts, so that a CNF stays one.
func Assuming(f *formula.Formula, literals []formula.Lit) *formula.Formula {
	if len(literals) == 0 {
		return f
	}
	b, conjuncts := Extend(f), slices.Clone(Conjuncts(f, f.Root()))
	for _, l := range literals {
		conjuncts = append(conjuncts, l.Ref())
	}
	return b.Build(f.Vars(), b.And(conjuncts...))
}

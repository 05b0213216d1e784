package rewrite

import "github.com/cfsat/cfsat/formula"

// Extend returns a builder that holds the gates of f, each under the reference that it has there.
func Extend(f *formula.Formula) *formula.Builder {
	var b formula.Builder
	b.Grow(f.NumGates(), f.NumOperands())
	for i := 1; i < f.NumGates(); i++ {
		b.Like(f, formula.GateRef(i), f.Operands(formula.GateRef(i))...)
	}
	return &b
}

package rewrite

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
)

// Unfold returns f as a tree, with a copy of a shared gate for each use.
func Unfold(f *formula.Formula) (*formula.Formula, error) {
	if _, err := f.Occurrences(); err != nil {
		return nil, err
	}
	if !UnfoldsBeyond(f, 1) {
		return f, nil
	}
	var b formula.Builder
	var unfold func(r formula.Ref, depth int) formula.Ref
	unfold = func(r formula.Ref, depth int) formula.Ref {
		if depth > deep.Limit {
			return deep.Call(func() formula.Ref { return unfold(r, 0) })
		}
		if r.IsLit() {
			return r
		}
		operands := make([]formula.Ref, len(f.Operands(r)))
		for i, operand := range f.Operands(r) {
			operands[i] = unfold(operand, depth+1)
		}
		return b.Like(f, r, operands...)
	}
	return b.Build(f.Vars(), unfold(f.Root(), 0)), nil
}

// UnfoldsBeyond reports whether f as a tree would be over factor times its size.
func UnfoldsBeyond(f *formula.Formula, factor float64) bool {
	copies := make([]float64, f.NumGates())
	if !f.Root().IsLit() {
		copies[f.Root().Gate()] = 1
	}
	var shared, unfolded float64
	for i := len(copies) - 1; i > 0; i-- {
		operands := f.Operands(formula.GateRef(i))
		for _, operand := range operands {
			if !operand.IsLit() {
				copies[operand.Gate()] += copies[i]
			}
		}
		shared += min(copies[i], 1) * float64(len(operands))
		unfolded += copies[i] * float64(len(operands))
	}
	return unfolded > factor*shared
}

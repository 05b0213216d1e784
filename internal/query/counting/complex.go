package counting

import (
	"context"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// evaluateComplex starts again with more bits where a total has lost its digits, and in the end is exact.
func (m Models) evaluateComplex(ctx context.Context, a *algebra.Complex, exact bool, found func(int, Value)) error {
	const growth = 4
	if m.Options.Bounds = nil; m.Formula != nil {
		m.Formula = withLikeWeights(m.Formula, a)
	}
	known := make([]bool, max(len(m.Outputs), 1))
	deliver := func(i int, z algebra.Gaussian) {
		if !known[i] {
			known[i] = true
			found(i, Quotient(z, a.Denominator(), exact))
		}
	}
	for bits := a.FirstPrecision(); !exact && growth*bits < a.Denominator().BitLen(); bits *= growth {
		rounded := a.Rounded(bits)
		err := evaluate(ctx, m, rounded, func(i int, x algebra.Approximate) {
			if z, ok := rounded.Trusted(x); ok {
				deliver(i, z)
			}
		})
		if err != nil || !slices.Contains(known, false) {
			return err
		}
	}
	return evaluate(ctx, m, a, deliver)
}

// withLikeWeights gives a formula real weights that are equal for just the variables whose complex ones
// are. That is all that the planner asks of them, and their real parts would mislead it.
func withLikeWeights(f *formula.Formula, a *algebra.Complex) *formula.Formula {
	weights, other := map[formula.Lit]*big.Rat{}, big.NewRat(2, 1)
	for _, v := range f.Vars().Shown() {
		if !a.Indifferent(v) {
			weights[v.Lit(true)] = other
		}
	}
	return f.WithVars(f.Vars().WithWeights(weights))
}

// Quotient returns a complex number over a denominator, rounded unless exact is set.
func Quotient(z algebra.Gaussian, denominator *big.Int, exact bool) Value {
	part := func(n algebra.Int) Value {
		if exact {
			return Value{Exact: new(big.Rat).SetFrac(n.Big(), denominator)}
		}
		return Value{Rounded: algebra.Quotient(n.Big(), denominator)}
	}
	value := part(z.Re)
	value.Imaginary = new(part(z.Im))
	return value
}

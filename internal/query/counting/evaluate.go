package counting

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Value is a count or a weight, before any multiplier.
type Value struct {
	Exact     *big.Rat // nil if only the rounded value is known
	Rounded   *big.Float
	Imaginary *Value // nil unless the weights are complex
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

// Times returns the value times a factor.
func (v Value) Times(factor *big.Rat) Value {
	if v.Exact != nil {
		v.Exact = new(big.Rat).Mul(v.Exact, factor)
	} else {
		v.Rounded = algebra.Times(v.Rounded, factor)
	}
	if v.Imaginary != nil {
		v.Imaginary = new(v.Imaginary.Times(factor))
	}
	return v
}

// float returns the real part.
func (v Value) float() *big.Float {
	if v.Exact == nil {
		return v.Rounded
	}
	return algebra.Quotient(v.Exact.Num(), v.Exact.Denom())
}

// Fraction returns the real part, as far as it is known.
func (v Value) Fraction() *big.Rat {
	if v.Exact != nil {
		return v.Exact
	}
	fraction, _ := v.Rounded.Rat(nil)
	return fraction
}

// Format prints each part as a fraction, or else in the way of package decimal that is given.
func (v Value) Format(fraction bool, rounded func(*big.Float) string) (text string) {
	if fraction {
		text = v.Exact.RatString()
	} else {
		text = rounded(v.float())
	}
	if v.Imaginary == nil {
		return text
	}
	return decimal.Complex(text, v.Imaginary.Format(fraction, rounded))
}

// Models are sets of models over the same variables: a grammar's words, a formula's, or those of some of its gates.
type Models struct {
	Words   *rules.Assumed
	Formula *formula.Formula
	Outputs []formula.Ref
	Options plan.Options
	// Imaginary is that of their query.Question.
	Imaginary map[formula.Lit]*big.Rat
}

// Evaluate gives found the value of each set, as soon as it is known. Weights are rounded unless exact is set.
func (m Models) Evaluate(ctx context.Context, vars *formula.Vars, exact bool, found func(int, Value)) error {
	switch {
	case m.Imaginary != nil:
		a := algebra.NewComplex(vars, m.Imaginary)
		if m.Options.Bounds = nil; m.Formula != nil {
			m.Formula = withLikeWeights(m.Formula, a)
		}
		return evaluate(ctx, m, a, func(i int, z algebra.Gaussian) { found(i, Quotient(z, a.Denominator(), exact)) })
	case !vars.Weighted():
		return evaluate(ctx, m, algebra.Count{}, func(i int, n algebra.Int) { found(i, Value{Exact: new(big.Rat).SetInt(n.Big())}) })
	case exact:
		a := algebra.NewExact(vars)
		return evaluate(ctx, m, a, func(i int, n algebra.Int) { found(i, Value{Exact: a.Rat(n)}) })
	case algebra.Cancels(vars):
		a := algebra.NewExact(vars)
		return evaluate(ctx, m, a, func(i int, n algebra.Int) { found(i, Value{Rounded: a.Big(n)}) })
	}
	return evaluate(ctx, m, algebra.NewRounded(vars), func(i int, x algebra.Float) { found(i, Value{Rounded: x.Big()}) })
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

func evaluate[V any](ctx context.Context, m Models, a algebra.Algebra[V], found func(int, V)) error {
	switch {
	case m.Words != nil:
		found(0, rules.EvaluateAssumed(*m.Words, a).Total())
		return nil
	case m.Outputs != nil:
		return plan.EvaluateEach(ctx, m.Formula, m.Outputs, a, m.Options, found)
	}
	value, err := plan.Evaluate(ctx, m.Formula, a, m.Options)
	if err == nil {
		found(0, value)
	}
	return err
}

package counting

import (
	"math/big"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Value is a count or a weight, before any multiplier.
type Value struct {
	Exact     *big.Rat // nil if only the rounded value is known
	Rounded   *big.Float
	Imaginary *Value // nil unless the weights are complex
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

package algebra

import (
	"cmp"
	"math"
	"math/big"
)

// Float is a number that is not negative, with about 31 significant digits and
// a 64-bit exponent: (high + low) * 2^exponent, high in [1, 2) or all zero.
// A float64 would underflow, and could not keep 17 digits through a long sum.
type Float struct {
	high, low float64
	exponent  int64
}

const floatPrecision = 128

// FloatOne is 1.
var FloatOne = Float{high: 1}

// FromRat returns the Float nearest to r, which must not be negative.
func FromRat(r *big.Rat) Float {
	if r.Sign() == 0 {
		return Float{}
	}
	const exactBits = 53
	if r.Num().BitLen() <= exactBits && r.Denom().BitLen() <= exactBits { // as most weights are written
		above, below := float64(r.Num().Int64()), float64(r.Denom().Int64())
		high := above / below
		return normalized(high, math.FMA(-high, below, above)/below, 0)
	}
	mantissa := new(big.Float).SetPrec(floatPrecision).SetRat(r)
	exponent := mantissa.MantExp(mantissa)
	high, _ := mantissa.Float64()
	low, _ := mantissa.Sub(mantissa, big.NewFloat(high)).Float64()
	return normalized(2*high, 2*low, int64(exponent-1))
}

// Big returns x as a big.Float.
func (x Float) Big() *big.Float {
	sum := new(big.Float).SetPrec(floatPrecision).Add(big.NewFloat(x.high), big.NewFloat(x.low))
	return sum.SetMantExp(sum, int(x.exponent))
}

// IsZero reports whether x is 0.
func (x Float) IsZero() bool { return x.high == 0 }

// normalized requires high positive, far from overflow and underflow, and low much smaller.
func normalized(high, low float64, exponent int64) Float {
	sum := high + low
	low -= sum - high
	shift := int64(math.Float64bits(sum)>>52) - 1023
	scale := twoTo(-shift)
	return Float{sum * scale, low * scale, exponent + shift}
}

func twoTo(n int64) float64 { return math.Float64frombits(uint64(1023+n) << 52) }

// Add returns x + y.
func (x Float) Add(y Float) Float {
	if x.IsZero() || !y.IsZero() && x.exponent < y.exponent {
		x, y = y, x
	}
	if y.IsZero() || x.exponent-y.exponent > floatPrecision {
		return x
	}
	scale := twoTo(y.exponent - x.exponent)
	smaller := y.high * scale
	sum := x.high + smaller
	return normalized(sum, smaller-(sum-x.high)+x.low+y.low*scale, x.exponent)
}

// Mul returns x * y.
func (x Float) Mul(y Float) Float {
	if x.IsZero() || y.IsZero() {
		return Float{}
	}
	product := float64(x.high * y.high) // the conversion forbids fusing it with a later sum
	return normalized(product, math.FMA(x.high, y.high, -product)+x.high*y.low+x.low*y.high, x.exponent+y.exponent)
}

// Cmp compares x and y as big.Int.Cmp does.
func (x Float) Cmp(y Float) int {
	if x.IsZero() || y.IsZero() {
		return cmp.Compare(x.high, y.high)
	}
	return cmp.Or(cmp.Compare(x.exponent, y.exponent), cmp.Compare(x.high, y.high), cmp.Compare(x.low, y.low))
}

package algebra

import "math"

// FromFloat returns x, which must be positive and finite.
func FromFloat(x float64) Float {
	fraction, exponent := math.Frexp(x)
	return Float{high: 2 * fraction, exponent: int64(exponent - 1)}
}

// Over returns about x / y, which may round to 0. It requires y != 0.
func (x Float) Over(y Float) float64 {
	const beyondRange = 1 << 12
	return math.Ldexp(x.high/y.high, int(min(max(x.exponent-y.exponent, -beyondRange), beyondRange)))
}

// Log2 returns about the binary logarithm of x.
func (x Float) Log2() float64 { return math.Log2(x.high) + float64(x.exponent) }

// TimesTwoTo returns x * 2^n.
func (x Float) TimesTwoTo(n int) Float { return x.Mul(Float{high: 1, exponent: int64(n)}) }

package stochastic

import (
	"math"
	"math/big"
	"strconv"
)

// Arithmetic is exact, so that 1 - 0.9 is 0.1. Other functions take and give a float64.
// Nil is the result that has no finite value, and arithmetic passes it on.

// maxBits is the size past which a fraction is rounded. Parameters could square it again and again.
const maxBits = 4096

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func fromBool(holds bool) *big.Rat {
	if holds {
		return whole(1)
	}
	return whole(0)
}

// fromFloat returns the shortest decimal that rounds to x.
func fromFloat(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64)) // nil unless x is finite
	return r
}

func toFloat(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func toFloats(rs []*big.Rat) []float64 {
	xs := make([]float64, len(rs))
	for i, r := range rs {
		xs[i] = toFloat(r)
	}
	return xs
}

func bits(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

func exactly(op func(z, x, y *big.Rat) *big.Rat, x, y *big.Rat) *big.Rat {
	if x == nil || y == nil {
		return nil
	}
	z := op(new(big.Rat), x, y)
	if bits(z) > maxBits {
		return fromFloat(toFloat(z))
	}
	return z
}

func add(x, y *big.Rat) *big.Rat { return exactly((*big.Rat).Add, x, y) }
func sub(x, y *big.Rat) *big.Rat { return exactly((*big.Rat).Sub, x, y) }
func mul(x, y *big.Rat) *big.Rat { return exactly((*big.Rat).Mul, x, y) }

func quo(x, y *big.Rat) *big.Rat {
	if y == nil || y.Sign() == 0 {
		return nil
	}
	return exactly((*big.Rat).Quo, x, y)
}

func fold(op func(x, y *big.Rat) *big.Rat, xs []*big.Rat) *big.Rat {
	result := xs[0]
	for _, x := range xs[1:] {
		result = op(result, x)
	}
	return result
}

func sum(xs []*big.Rat) *big.Rat { return fold(add, xs) }

func neg(x *big.Rat) *big.Rat { return new(big.Rat).Neg(x) }

func floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

// mod has the sign of x, as in C.
func mod(x, y *big.Rat) *big.Rat {
	q := quo(x, y)
	if q == nil {
		return nil
	}
	return sub(x, mul(y, new(big.Rat).SetInt(new(big.Int).Quo(q.Num(), q.Denom()))))
}

func pow(x, y *big.Rat) *big.Rat {
	n := math.Abs(toFloat(y))
	if !y.IsInt() || n*float64(bits(x)) > maxBits {
		return fromFloat(math.Pow(toFloat(x), toFloat(y)))
	}
	exponent := big.NewInt(int64(n))
	power := new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), exponent, nil), new(big.Int).Exp(x.Denom(), exponent, nil))
	if y.Sign() < 0 {
		return quo(whole(1), power)
	}
	return power
}

// exp keeps the digits of 1 - exp(-x) for a small x.
func exp(x *big.Rat) *big.Rat {
	if near := toFloat(x); math.Abs(near) < 0.5 {
		return add(whole(1), fromFloat(math.Expm1(near)))
	}
	return fromFloat(math.Exp(toFloat(x)))
}

func isFalse(x *big.Rat) bool { return x.Sign() == 0 }
func isTrue(x *big.Rat) bool  { return x.Sign() != 0 }

func mean(xs []*big.Rat) *big.Rat { return quo(sum(xs), whole(len(xs))) }

// Package decimal prints weights, whose exponents can be far beyond a float64's,
// and computes long counts in the base that they are printed in.
package decimal

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	digits = 17
	// trustedDigits is rounded to first. Threads change the order of a sum and so
	// its last bits, which must not decide how an exact tie is rounded.
	trustedDigits = 24
	precision     = 192
)

// split returns x's size as 17 digits, and the power of ten of the first.
func split(x *big.Float) (mantissa string, exponent int) {
	// Scaling to a whole number of a few digits too many spares big.Float a conversion that is quadratic in the exponent.
	shift := trustedDigits + 2 - int(float64(x.MantExp(nil))*math.Log10(2))
	scale, ten := big.NewFloat(1).SetPrec(precision), big.NewFloat(10).SetPrec(precision)
	for n := max(shift, -shift); n > 0; n /= 2 {
		if n%2 == 1 {
			scale.Mul(scale, ten)
		}
		ten.Mul(ten, ten)
	}
	if shift > 0 {
		scale.Mul(x, scale)
	} else {
		scale.Quo(x, scale)
	}
	whole, _ := scale.Abs(scale).Int(nil)
	text := whole.Append([]byte{'0'}, 10) // with room for a carry
	exponent = len(text) - 2 - shift
	text = round(round(text, 1+trustedDigits), 1+digits)
	if text[0] != '0' {
		return string(text[:digits]), exponent + 1
	}
	return string(text[1:]), exponent
}

// round keeps the first digits of a number that begins with 0, half up.
func round(text []byte, keep int) []byte {
	for i, carry := keep-1, text[keep] >= '5'; carry; i-- {
		if carry = text[i] == '9'; carry {
			text[i] = '0'
		} else {
			text[i]++
		}
	}
	return text[:keep]
}

func sign(x *big.Float) string {
	if x.Sign() < 0 {
		return "-"
	}
	return ""
}

// Scientific returns x with 17 significant digits, as in 7.3000000000000000e-01, or "0".
func Scientific(x *big.Float) string {
	if x.Sign() == 0 {
		return "0"
	}
	mantissa, exponent := split(x)
	return fmt.Sprintf("%s%s.%se%+03d", sign(x), mantissa[:1], mantissa[1:], exponent)
}

// Short returns x with up to 17 significant digits, as in 0.73 or 2.5e-09.
func Short(x *big.Float) string {
	if x.Sign() == 0 {
		return "0"
	}
	mantissa, exponent := split(x)
	point, power := 1, ""
	switch {
	case exponent < -4 || exponent > 4:
		power = fmt.Sprintf("e%+03d", exponent)
	case exponent < 0:
		mantissa = strings.Repeat("0", -exponent) + mantissa
	default:
		point += exponent
	}
	return sign(x) + strings.TrimSuffix(mantissa[:point]+"."+strings.TrimRight(mantissa[point:], "0"), ".") + power
}

// Log10 returns the logarithm of x's size, to the precision of a float64. It requires x != 0.
func Log10(x *big.Rat) *big.Float {
	size, below := new(big.Int).Abs(x.Num()), new(big.Float).SetInt(x.Denom())
	over := func(above *big.Int) *big.Float {
		return new(big.Float).SetPrec(precision).Quo(new(big.Float).SetInt(above), below)
	}
	// Near 1 the digits are all in the distance from it, which must be taken before rounding.
	distance := over(new(big.Int).Sub(size, x.Denom()))
	switch d, _ := distance.Float64(); {
	case math.Abs(d) < 1e-30: // the first term of the series is enough, and a float64 might underflow
		return distance.Mul(distance, big.NewFloat(math.Log10E))
	case math.Abs(d) < 0.5:
		return big.NewFloat(math.Log1p(d) * math.Log10E)
	}
	mantissa, exponent := split(over(size))
	m, _ := strconv.ParseFloat(mantissa[:1]+"."+mantissa[1:], 64)
	return big.NewFloat(math.Log10(m) + float64(exponent))
}

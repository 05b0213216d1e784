// Package decimal prints weights, whose exponents can be far beyond a float64's.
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

// split returns x as a signed mantissa of 17 digits and a power of ten.
func split(x *big.Float) (mantissa string, exponent int) {
	// Scaling first spares big.Float a conversion that is quadratic in the exponent.
	exponent = int(float64(x.MantExp(nil)) * math.Log10(2))
	scale, ten := big.NewFloat(1).SetPrec(precision), big.NewFloat(10).SetPrec(precision)
	for n := max(exponent, -exponent); n > 0; n /= 2 {
		if n%2 == 1 {
			scale.Mul(scale, ten)
		}
		ten.Mul(ten, ten)
	}
	if exponent < 0 {
		scale.Mul(x, scale)
	} else {
		scale.Quo(x, scale)
	}
	trusted, rest, _ := strings.Cut(scale.Text('e', trustedDigits-1), "e")
	more, _ := strconv.Atoi(rest)
	exact, _ := new(big.Rat).SetString(trusted)
	mantissa = exact.FloatString(digits - 1)
	if strings.Contains(mantissa, "10.") {
		return strings.Replace(mantissa, "10.", "1.", 1), exponent + more + 1
	}
	return mantissa, exponent + more
}

// Scientific returns x with 17 significant digits, as in 7.3000000000000000e-01, or "0".
func Scientific(x *big.Float) string {
	if x.Sign() == 0 {
		return "0"
	}
	mantissa, exponent := split(x)
	return fmt.Sprintf("%se%+03d", mantissa, exponent)
}

// Short returns x with up to 17 significant digits, as in 0.73 or 2.5e-09.
func Short(x *big.Float) string {
	if x.Sign() == 0 {
		return "0"
	}
	trim := func(s string) string { return strings.TrimSuffix(strings.TrimRight(s, "0"), ".") }
	mantissa, exponent := split(x)
	if exponent < -4 || exponent > 4 {
		return fmt.Sprintf("%se%+03d", trim(mantissa), exponent)
	}
	exact, _ := new(big.Rat).SetString(mantissa + "e" + strconv.Itoa(exponent))
	return trim(exact.FloatString(digits - 1 - exponent))
}

// Log10 returns the logarithm of x's size: minus infinity for 0.
func Log10(x *big.Float) float64 {
	if x.Sign() == 0 {
		return math.Inf(-1)
	}
	mantissa, exponent := split(x)
	m, _ := strconv.ParseFloat(mantissa, 64)
	return math.Log10(math.Abs(m)) + float64(exponent)
}

package decimal

import (
	"math/big"
	"strconv"
	"strings"
)

// MaxExponent bounds the size of the exact fraction that a number becomes.
const MaxExponent = 100_000

// Parse reads a decimal or scientific number, or a fraction of two.
func Parse(text string) (*big.Rat, bool) {
	above, below, isFraction := strings.Cut(text, "/")
	number, ok := parseDecimal(above)
	if !ok || !isFraction {
		return number, ok
	}
	divisor, ok := parseDecimal(below)
	if !ok || divisor.Sign() == 0 {
		return nil, false
	}
	return number.Quo(number, divisor), true
}

func parseDecimal(text string) (*big.Rat, bool) {
	if len(text) > MaxExponent || strings.Trim(text, "0123456789.eE+-") != "" {
		return nil, false
	}
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		if exponent, err := strconv.Atoi(text[i+1:]); err != nil || max(exponent, -exponent) > MaxExponent {
			return nil, false
		}
	}
	return new(big.Rat).SetString(text)
}

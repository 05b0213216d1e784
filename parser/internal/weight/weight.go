// Package weight reads weights and probabilities as exact fractions.
package weight

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
)

// MaxExponent bounds the size of the exact fraction that a weight becomes.
const MaxExponent = 100_000

// Parse reads a decimal or scientific number, or a fraction of two.
func Parse(text string) (*big.Rat, bool) {
	above, below, isFraction := strings.Cut(text, "/")
	weight, ok := parseDecimal(above)
	if !ok || !isFraction {
		return weight, ok
	}
	divisor, ok := parseDecimal(below)
	if !ok || divisor.Sign() == 0 {
		return nil, false
	}
	return weight.Quo(weight, divisor), true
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

// IsProbability reports whether p is from 0 to 1.
func IsProbability(p *big.Rat) bool { return p.Sign() >= 0 && p.Num().Cmp(p.Denom()) <= 0 }

// Complement returns 1 - p.
func Complement(p *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), p) }

// SetProbability gives v the weight p, and its negation the rest.
func SetProbability(weights map[formula.Lit]*big.Rat, v formula.Var, p *big.Rat) {
	weights[v.Lit(true)], weights[v.Lit(false)] = p, Complement(p)
}

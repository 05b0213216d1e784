// Package weight turns probabilities into weights.
package weight

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// IsProbability reports whether p is from 0 to 1.
func IsProbability(p *big.Rat) bool { return p.Sign() >= 0 && p.Num().Cmp(p.Denom()) <= 0 }

// Complement returns 1 - p.
func Complement(p *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), p) }

// SetProbability gives v the weight p, and its negation the rest.
func SetProbability(weights map[formula.Lit]*big.Rat, v formula.Var, p *big.Rat) {
	weights[v.Lit(true)], weights[v.Lit(false)] = p, Complement(p)
}

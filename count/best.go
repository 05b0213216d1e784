package count

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/ranking"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Best returns the n heaviest models, the heaviest first, or all if there are
// fewer. Weights are compared to about 30 digits.
func Best(g *grammar.Grammar, n int) (models [][]formula.Lit) {
	weights := make([]signed, 2*g.Vars().Len())
	for l := range weights {
		weight := g.Vars().Weight(formula.Lit(l))
		weights[l] = signed{algebra.FromRat(new(big.Rat).Abs(weight)), weight.Sign()}
	}
	weightOf := func(literals []formula.Lit) signed {
		product := signed{algebra.FloatOne, 1}
		for _, l := range literals {
			product = product.mul(weights[l])
		}
		return product
	}
	order := ranking.Order[signed]{Of: weightOf, Join: signed.mul, Compare: heavierFirst, Reverses: algebra.Cancels(g.Vars())}
	for _, word := range ranking.Best((*rules.Set)(g), g.Vars(), order, n) {
		models = append(models, word.Literals)
	}
	return models
}

// signed is a weight as its size and its sign.
type signed struct {
	size algebra.Float
	sign int
}

func (a signed) mul(b signed) signed { return signed{a.size.Mul(b.size), a.sign * b.sign} }

func heavierFirst(a, b signed) int {
	if a.sign != b.sign {
		return b.sign - a.sign
	}
	return a.sign * b.size.Cmp(a.size)
}

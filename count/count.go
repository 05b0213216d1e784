// Package count answers questions from a grammar: how many models there are,
// what they weigh, which they are, and how often each variable is true.
//
// A model is a literal for each shown variable, in the variables' order. Its
// weight is the product of its literals' weights.
package count

import (
	"math/big"

	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

func evaluate[V any](g *grammar.Grammar, a algebra.Algebra[V]) *rules.Evaluation[V] {
	return rules.Evaluate((*rules.Set)(g), a)
}

// Models returns the number of models, whatever their weights.
func Models(g *grammar.Grammar) *big.Int { return evaluate(g, algebra.Count{}).Total().Big() }

// Weight returns the total weight of the models, right to well over 17 digits
// at any exponent.
func Weight(g *grammar.Grammar) *big.Float {
	if algebra.Cancels(g.Vars()) {
		exact := algebra.NewExact(g.Vars())
		return exact.Big(evaluate(g, exact).Total())
	}
	return evaluate(g, algebra.NewRounded(g.Vars())).Total().Big()
}

// ExactWeight returns the total weight of the models as a fraction.
func ExactWeight(g *grammar.Grammar) *big.Rat {
	exact := algebra.NewExact(g.Vars())
	return exact.Rat(evaluate(g, exact).Total())
}

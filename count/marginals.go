package count

import (
	"math/big"

	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Marginals returns, for each shown variable in order, the number of models in
// which it is true.
func Marginals(g *grammar.Grammar) []*big.Int {
	return marginals(g, algebra.Count{}, algebra.Int.Big)
}

// WeightedMarginals is Marginals with the models' total weight, as Weight gives it.
func WeightedMarginals(g *grammar.Grammar) []*big.Float {
	if algebra.Cancels(g.Vars()) {
		exact := algebra.NewExact(g.Vars())
		return marginals(g, exact, exact.Big)
	}
	return marginals(g, algebra.NewRounded(g.Vars()), algebra.Float.Big)
}

// ExactMarginals is Marginals with the models' total weight as a fraction.
func ExactMarginals(g *grammar.Grammar) []*big.Rat {
	exact := algebra.NewExact(g.Vars())
	return marginals(g, exact, exact.Rat)
}

func marginals[V, R any](g *grammar.Grammar, a algebra.Algebra[V], convert func(V) R) (results []R) {
	for value := range evaluate(g, a).WhenTrue(a.Word(nil, nil), g.Vars().Len()) {
		results = append(results, convert(value))
	}
	return results
}

package count

import (
	"math/big"
	"slices"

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

// marginals goes down the grammar with the value of everything around each
// nonterminal. That times a rule's own value is the models that use the rule.
func marginals[V, R any](g *grammar.Grammar, a algebra.Algebra[V], convert func(V) R) []R {
	inside := evaluate(g, a)
	outside := slices.Repeat([]V{a.Zero()}, len(inside.Values))
	outside[inside.Start()] = a.Word(nil, nil)
	whenTrue := slices.Repeat([]V{a.Zero()}, g.Vars().Len())
	var before []V
	for head := inside.Start(); head >= 0; head-- {
		for rule, end := inside.Rules(head); rule < end; rule++ {
			// A nonterminal's surroundings are the factors before it times those after it.
			before = append(before[:0], outside[head])
			for _, factor := range inside.Factors(rule) {
				before = append(before, a.Mul(before[len(before)-1], factor))
			}
			using, after, i := before[len(before)-1], a.Word(nil, nil), len(before)-2
			for _, symbol := range slices.Backward(inside.Body(rule)) {
				if !symbol.IsTerminal() {
					outside[symbol] = a.Add(outside[symbol], a.Mul(before[i], after))
					after = a.Mul(after, inside.Values[symbol])
					i--
				} else if l := symbol.Lit(); !l.Negated() {
					whenTrue[l.Var()] = a.Add(whenTrue[l.Var()], using)
				}
			}
		}
		outside[head] = a.Zero()
	}
	var results []R
	for _, v := range g.Vars().Shown() {
		results = append(results, convert(whenTrue[v]))
	}
	return results
}

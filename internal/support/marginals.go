package support

import (
	"context"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
)

// Marginals gives found, for each of some variables that the grammar does not spell, the value of the
// models in which it is true. The formula and the options must be those of the grammar's question.
func Marginals[V any](ctx context.Context, g *Grammar, f *formula.Formula, wanted []formula.Var, a algebra.Algebra[V], options plan.Options, found func(formula.Var, V)) error {
	wanted = slices.Clone(wanted)
	for _, n := range g.Numberings {
		if !slices.ContainsFunc(wanted, n.Has) {
			continue
		}
		whenTrue, err := n.WhenTrue(ctx)
		if err != nil {
			return err
		}
		// All models of a numbered part weigh the same, so that of number 0 stands for each.
		first := slices.Clone(g.later)
		for _, v := range n.Digits() {
			first = append(first, v.Lit(false))
		}
		each := rules.EvaluateAssumed(g.padded.Assuming(first...), a).Total()
		for _, v := range wanted {
			if n.Has(v) {
				found(v, multiple(a, each, whenTrue[v].Big()))
			}
		}
		wanted = slices.DeleteFunc(wanted, n.Has)
	}
	if len(wanted) == 0 {
		return nil
	}
	return plan.Marginals(ctx, f, wanted, a, options, found)
}

// multiple adds a value to itself by doubling.
func multiple[V any](a algebra.Algebra[V], value V, times *big.Int) V {
	sum := a.Zero()
	for i := times.BitLen() - 1; i >= 0; i-- {
		if sum = a.Add(sum, sum); times.Bit(i) == 1 {
			sum = a.Add(sum, value)
		}
	}
	return sum
}

package counting

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
)

// Models are sets of models over the same variables: a grammar's words, a formula's, or those of some of its gates.
type Models struct {
	Words   *rules.Assumed
	Formula *formula.Formula
	Outputs []formula.Ref
	Options plan.Options
	// Imaginary is that of their query.Question.
	Imaginary map[formula.Lit]*big.Rat
}

// Evaluate gives found the value of each set, as soon as it is known. Weights are rounded unless exact is set.
func (m Models) Evaluate(ctx context.Context, vars *formula.Vars, exact bool, found func(int, Value)) error {
	switch {
	case m.Imaginary != nil:
		return m.evaluateComplex(ctx, algebra.NewComplex(vars, m.Imaginary), exact, found)
	case !vars.Weighted():
		return evaluate(ctx, m, algebra.Count{}, func(i int, n algebra.Int) { found(i, Value{Exact: new(big.Rat).SetInt(n.Big())}) })
	case exact:
		a := algebra.NewExact(vars)
		return evaluate(ctx, m, a, func(i int, n algebra.Int) { found(i, Value{Exact: a.Rat(n)}) })
	case algebra.Cancels(vars):
		a := algebra.NewExact(vars)
		return evaluate(ctx, m, a, func(i int, n algebra.Int) { found(i, Value{Rounded: a.Big(n)}) })
	}
	return evaluate(ctx, m, algebra.NewRounded(vars), func(i int, x algebra.Float) { found(i, Value{Rounded: x.Big()}) })
}

func evaluate[V any](ctx context.Context, m Models, a algebra.Algebra[V], found func(int, V)) error {
	switch {
	case m.Words != nil:
		found(0, rules.EvaluateAssumed(*m.Words, a).Total())
		return nil
	case m.Outputs != nil:
		return plan.EvaluateEach(ctx, m.Formula, m.Outputs, a, m.Options, found)
	}
	value, err := plan.Evaluate(ctx, m.Formula, a, m.Options)
	if err == nil {
		found(0, value)
	}
	return err
}

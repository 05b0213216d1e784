package compile

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/plan"
)

// CountEach is Count for each of some subformulas of f, such as the outputs of a
// circuit. They share their work.
func CountEach(ctx context.Context, f *formula.Formula, outputs []formula.Ref, options Options) ([]*big.Int, error) {
	return evaluateEach(ctx, f, outputs, algebra.Count{}, options, algebra.Int.Big)
}

// WeightEach is Weight as CountEach is Count.
func WeightEach(ctx context.Context, f *formula.Formula, outputs []formula.Ref, options Options) ([]*big.Float, error) {
	if algebra.Cancels(f.Vars()) {
		exact := algebra.NewExact(f.Vars())
		return evaluateEach(ctx, f, outputs, exact, options, exact.Big)
	}
	return evaluateEach(ctx, f, outputs, algebra.NewRounded(f.Vars()), options, algebra.Float.Big)
}

// ExactWeightEach is ExactWeight as CountEach is Count.
func ExactWeightEach(ctx context.Context, f *formula.Formula, outputs []formula.Ref, options Options) ([]*big.Rat, error) {
	exact := algebra.NewExact(f.Vars())
	return evaluateEach(ctx, f, outputs, exact, options, exact.Rat)
}

func evaluateEach[V, R any](ctx context.Context, f *formula.Formula, outputs []formula.Ref, a algebra.Algebra[V], options Options, convert func(V) *R) ([]*R, error) {
	results := make([]*R, len(outputs))
	if err := plan.EvaluateEach(ctx, f, outputs, a, options.planned(), func(i int, value V) { results[i] = convert(value) }); err != nil {
		return nil, err
	}
	return results, nil
}

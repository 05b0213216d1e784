package plan

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// A literal of weight 0 adds nothing, so its opposite may be assumed. That spares much where
// many events are certain or impossible. But a total of 0 is then found again without those
// assumptions, since the reports must still tell whether there is a model.

// Evaluate returns the value of a formula's models in an algebra.
func Evaluate[V any](ctx context.Context, f *formula.Formula, a algebra.Algebra[V], options Options) (V, error) {
	if narrowed, isZero := withoutWeightless(f.Vars(), a, options); isZero != nil {
		if value, err := newCompilation(ctx, f, a, narrowed).run(f); err != nil || !isZero(value) {
			return value, err
		}
	}
	return newCompilation(ctx, f, a, options).run(f)
}

// EvaluateEach gives found the value of each of some subformulas of f, once, as soon as that is known.
func EvaluateEach[V any](ctx context.Context, f *formula.Formula, outputs []formula.Ref, a algebra.Algebra[V], options Options, found func(output int, value V)) error {
	narrowed, isZero := withoutWeightless(f.Vars(), a, options)
	if isZero == nil {
		return newCompilation(ctx, f, a, options).runEach(f, outputs, found)
	}
	var places []int
	var zeros []formula.Ref
	err := newCompilation(ctx, f, a, narrowed).runEach(f, outputs, func(output int, value V) {
		if isZero(value) {
			places, zeros = append(places, output), append(zeros, outputs[output])
		} else {
			found(output, value)
		}
	})
	if err != nil || len(zeros) == 0 {
		return err
	}
	if report := options.Report; report != nil {
		options.Report = func(part Part) {
			part.Output = places[part.Output]
			report(part)
		}
	}
	return newCompilation(ctx, f, a, options).runEach(f, zeros, func(i int, value V) { found(places[i], value) })
}

// withoutWeightless assumes the opposite of each literal whose value is 0. Its test for 0 is nil if there is none.
func withoutWeightless[V any](vars *formula.Vars, a algebra.Algebra[V], options Options) (_ Options, isZero func(V) bool) {
	numbers, ok := a.(interface{ IsZero(V) bool })
	if !ok || !vars.Weighted() {
		return options, nil
	}
	if report := options.Report; report != nil {
		options.Report = func(part Part) {
			if part.Satisfiable { // any other may only lack a model under those assumptions
				report(part)
			}
		}
	}
	options.Assume = slices.Clip(options.Assume)
	for l := range formula.Lit(2 * vars.Len()) {
		if vars.IsShown(l.Var()) && vars.Weight(l).Sign() == 0 && numbers.IsZero(a.Word([]formula.Lit{l}, nil)) {
			options.Assume, isZero = append(options.Assume, l.Not()), numbers.IsZero
		}
	}
	return options, isZero
}

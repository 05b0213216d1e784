package query

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
)

// countTogether lets the outputs of one circuit share a compilation.
func countTogether(ctx context.Context, outputs []Question, exact bool) ([]Total, error) {
	q := outputs[0]
	f, roots, totals := q.circuit.WithVars(q.vars()), make([]formula.Ref, len(outputs)), make([]Total, len(outputs))
	for i, output := range outputs {
		roots[i], totals[i] = output.formula.Root(), Total{Name: output.name, vars: f.Vars(), satisfiable: true}
	}
	q.options.Report = func(part compile.Part) {
		if t := &totals[part.Output]; !part.Satisfiable {
			t.satisfiable = false
		}
		if q.listener.Part != nil {
			q.listener.Part(part)
		}
	}
	var (
		counts    []*big.Int
		fractions []*big.Rat
		rounded   []*big.Float
		err       error
	)
	switch {
	case !f.Vars().Weighted():
		counts, err = compile.CountEach(ctx, f, roots, q.options)
	case exact:
		fractions, err = compile.ExactWeightEach(ctx, f, roots, q.options)
	default:
		rounded, err = compile.WeightEach(ctx, f, roots, q.options)
	}
	if err != nil {
		return nil, q.explain(err)
	}
	for i, t := range totals {
		switch {
		case counts != nil:
			t.exact = new(big.Rat).SetInt(counts[i])
		case fractions != nil:
			t.exact = fractions[i]
		default:
			t.rounded = rounded[i]
		}
		totals[i] = t.multiplied()
	}
	return totals, nil
}

package counting

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
)

// countTogether lets the outputs of one circuit share a compilation.
func countTogether(ctx context.Context, outputs []query.Question, exact bool) ([]Total, error) {
	q := outputs[0]
	f, roots, totals := q.Input.Doc.Formula.WithVars(q.Vars()), make([]formula.Ref, len(outputs)), make([]Total, len(outputs))
	for i, output := range outputs {
		own, err := output.Formula()
		if err != nil {
			return nil, err
		}
		roots[i], totals[i] = own.Root(), Total{Name: output.Name(), vars: f.Vars(), satisfiable: true}
	}
	q.Compiling.Report = func(part compile.Part) {
		if t := &totals[part.Output]; !part.Satisfiable {
			t.satisfiable = false
		}
		if q.Input.Options.Part != nil {
			q.Input.Options.Part(part)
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
		counts, err = compile.CountEach(ctx, f, roots, q.Compiling)
	case exact:
		fractions, err = compile.ExactWeightEach(ctx, f, roots, q.Compiling)
	default:
		rounded, err = compile.WeightEach(ctx, f, roots, q.Compiling)
	}
	if err != nil {
		return nil, q.Explain(err)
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

package counting

import (
	"context"
	"io"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Topics are this package's requests to ask.
var Topics = ask.Topics{"count": askCount, "variables": func(*ask.Call) ask.Responder { return writeVariables }}

func askCount(c *ask.Call) ask.Responder {
	c.TakeRequest()
	c.TakeForm(render.Text)
	exact, bounds, approx := c.Flag("exact"), c.Flag("bounds"), c.Flag("approx")
	switch {
	case approx && (exact || bounds):
		c.Fail("approx", "it goes with neither exact nor bounds")
	case !approx && c.Has("epsilon", "delta", "seed"):
		c.Fail("approx", "it must be true where there is epsilon, delta or seed")
	}
	tolerance := plan.Tolerance{Epsilon: c.Real("epsilon", DefaultEpsilon), Delta: c.Real("delta", DefaultDelta), Seed: c.Seed()}
	return func(ctx context.Context, q query.Question, w io.Writer, form render.Form) (err error) {
		if (bounds || approx) && !q.HasGrammar() { // less than the count will do, so none is waited for
			q = q.Afresh()
		}
		var totals []Total
		switch {
		case bounds:
			watch := NewWatch(q.Outputs(), true)
			if err := watch.Bound(ctx, exact); err != nil && !ask.IsLate(context.Cause(ctx)) {
				return err
			}
			return WriteBounds(w, watch.Now(), form, exact)
		case approx:
			totals, err = Estimate(ctx, q.Outputs(), tolerance)
		default:
			totals, err = Count(ctx, q.AllowingComplex().Outputs(), exact)
		}
		if err != nil {
			return err
		}
		return WriteTotals(w, totals, form, exact)
	}
}

// writeVariables tells a configurator what there is to ask about.
func writeVariables(_ context.Context, q query.Question, w io.Writer, _ render.Form) error {
	vars := q.Vars()
	result := struct {
		Variables []string `json:"variables"`
		Hidden    []string `json:"hidden,omitempty"`
		Outputs   []string `json:"outputs,omitempty"`
		Type      string   `json:"type"`
	}{Variables: []string{}, Type: kind(vars, q.Imaginary() != nil)}
	for v := range formula.Var(vars.Len()) {
		if vars.IsShown(v) {
			result.Variables = append(result.Variables, vars.Name(v))
		} else {
			result.Hidden = append(result.Hidden, vars.Name(v))
		}
	}
	if outputs := query.ContentsOf(q.Input).Outputs; len(outputs) > 1 {
		result.Outputs = outputs
	}
	return render.WriteJSON(w, result)
}

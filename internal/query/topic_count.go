package query

import (
	"context"
	"errors"
	"io"

	"github.com/cfsat/cfsat/compile"
)

// counting is the fields of a request for a count.
type counting struct {
	request               Request
	form                  Form
	exact, bounds, approx bool
	tolerance             compile.Tolerance
}

func askCount(a *asking) responder {
	c := counting{request: a.takeRequest(), form: choice(a.fields, "to", JSON, Text),
		exact: a.flag("exact"), bounds: a.flag("bounds"), approx: a.flag("approx")}
	before := len(a.left)
	c.tolerance = compile.Tolerance{Epsilon: a.real("epsilon", DefaultEpsilon), Delta: a.real("delta", DefaultDelta), Seed: a.seed()}
	switch {
	case c.approx && (c.exact || c.bounds):
		a.fail("approx", "it goes with neither exact nor bounds")
	case !c.approx && len(a.left) < before:
		a.fail("approx", "it must be true where there is epsilon, delta or seed")
	}
	return func(ctx context.Context, out *reply) error {
		return out.as(c.form, "", func(w io.Writer) error { return c.answer(ctx, a, w) })
	}
}

// answer takes a kept grammar where there is one, and does not wait for one if less than the count will do.
func (c counting) answer(ctx context.Context, a *asking, out io.Writer) error {
	w, err := a.want(c.request)
	if err != nil {
		return err
	}
	if a.session.options.NoKeep || (c.bounds || c.approx) && !a.isKept(w) {
		questions, err := a.afresh(w)
		if err != nil {
			return err
		}
		return c.answerAfresh(ctx, questions, out)
	}
	views, err := a.views(ctx, w)
	if err != nil {
		return err
	}
	totals, bounds := make([]Total, len(views)), make([]Bounds, len(views))
	for i, v := range views {
		totals[i] = v.total(c.exact)
		bounds[i] = Bounds{Low: totals[i], High: totals[i], Finished: true}
	}
	if c.bounds {
		return WriteBounds(out, bounds, c.form, c.exact)
	}
	return WriteTotals(out, totals, c.form, c.exact)
}

func (c counting) answerAfresh(ctx context.Context, questions []Question, out io.Writer) (err error) {
	var totals []Total
	switch {
	case c.bounds:
		watch := NewWatch(questions, true)
		err := watch.Count(ctx, c.exact)
		if _, late := errors.AsType[outOfTime](context.Cause(ctx)); err != nil && !late {
			return err
		}
		return WriteBounds(out, watch.Now(), c.form, c.exact)
	case c.approx:
		totals, err = Estimate(ctx, questions, c.tolerance)
	default:
		totals, err = Count(ctx, questions, c.exact)
	}
	if err != nil {
		return err
	}
	return WriteTotals(out, totals, c.form, c.exact)
}

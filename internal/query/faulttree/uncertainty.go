package faulttree

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/cfsat/cfsat/internal/plant/quantify"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// DefaultTrials is the number of trials unless the user gives another.
const DefaultTrials = 1000

// UncertaintyOptions say which trials are made.
type UncertaintyOptions struct {
	Trials int64
	Seed   uint64
}

// Uncertainty is the spread of the top event's probability.
type Uncertainty struct{ quantify.Spread }

// Uncertainty draws the distributions of a question that must have one output.
func (options UncertaintyOptions) Uncertainty(ctx context.Context, q query.Question) (Uncertainty, error) {
	if err := options.check(); err != nil {
		return Uncertainty{}, err
	}
	e, err := newEvents(q)
	if err != nil {
		return Uncertainty{}, err
	}
	top, err := compileTop(ctx, q, e, stochastic.Random)
	if err != nil {
		return Uncertainty{}, err
	}
	if !top.Varies(stochastic.Random) {
		q.Warnf("the top event depends on no distribution, so all trials are the same")
	}
	return options.of(ctx, q, top)
}

func (options UncertaintyOptions) check() error {
	if options.Trials < 2 || options.Trials > quantify.MaxTrials {
		return &query.FieldError{Field: "number", Cause: fmt.Sprintf("there can be from 2 to %d trials, and not %d", quantify.MaxTrials, options.Trials)}
	}
	return nil
}

func (options UncertaintyOptions) of(ctx context.Context, q query.Question, top quantify.Top) (Uncertainty, error) {
	spread, err := top.Spread(ctx, int(options.Trials), options.Seed)
	if spread.Clipped > 0 {
		q.Warnf("%d draws of a probability were below 0 or above 1, and were taken as 0 or 1", spread.Clipped)
	}
	return Uncertainty{spread}, err
}

func float(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Write prints a row for each statistic.
func (u Uncertainty) Write(ctx context.Context, w io.Writer, form render.Form) error {
	result := struct {
		Mean      string            `json:"mean"`
		Deviation string            `json:"deviation"`
		Quantiles map[string]string `json:"quantiles"`
		Error     string            `json:"standard_error"`
		Trials    string            `json:"trials"`
	}{float(u.Mean), float(u.Deviation), map[string]string{}, float(u.StandardError()), strconv.Itoa(len(u.Values))}
	t := newTable(ctx, w, form, []string{"statistic", "value"})
	t.row("mean", result.Mean)
	t.row("standard_error", result.Error)
	t.row("deviation", result.Deviation)
	for _, share := range []float64{0.05, 0.5, 0.95} {
		result.Quantiles[float(share)] = float(u.Quantile(share))
		t.row("quantile_"+float(share), float(u.Quantile(share)))
	}
	if form == render.JSON {
		return render.WriteJSON(w, result)
	}
	return t.Close("")
}

package faulttree

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/cfsat/cfsat/internal/plant/quantify"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// CurveOptions say at which times the probability is wanted.
type CurveOptions struct {
	Step *float64 // in hours; nil for a hundredth of the mission
}

// Curve is the top event's probability over the mission time.
type Curve struct{ quantify.Curve }

// Curve follows a question that must have one output.
func (options CurveOptions) Curve(ctx context.Context, q query.Question) (Curve, error) {
	e, err := newEvents(q)
	if err != nil {
		return Curve{}, err
	}
	if err := options.check(e.model.Hours); err != nil {
		return Curve{}, err
	}
	top, err := compileTop(ctx, q, e, stochastic.Timed)
	if err != nil {
		return Curve{}, err
	}
	if !top.Varies(stochastic.Timed) {
		q.Warnf("the top event does not depend on the mission time, so the curve is flat")
	}
	if e.hasFactors() {
		q.Warnf("these values include a frequency or a collected expression; a safety integrity level holds only for a probability of failure on demand")
	}
	return options.of(ctx, q, top, e.model.Hours)
}

func (options CurveOptions) check(hours float64) error {
	switch step := options.Step; {
	case step == nil:
	case !(*step > 0) || *step > math.MaxFloat64:
		return &query.FieldError{Field: "step", Cause: fmt.Sprintf("it is a number of hours above 0, and not %v", *step)}
	case hours / *step > quantify.MaxSteps:
		return &query.FieldError{Field: "step", Cause: fmt.Sprintf("a mission of %v hours would have more steps than the limit of %d", hours, quantify.MaxSteps)}
	}
	return nil
}

func (options CurveOptions) of(ctx context.Context, q query.Question, top quantify.Top, hours float64) (Curve, error) {
	const usualSteps = 100
	curve, err := top.Curve(ctx, hours, *cmp.Or(options.Step, new(hours/usualSteps)))
	if curve.Clipped {
		q.Warnf("at some times a probability is below 0 or above 1, and is taken as 0 or 1")
	}
	return Curve{curve}, err
}

// average has the digits that the integral can vouch for.
func (c Curve) average() string { return strconv.FormatFloat(c.Average, 'g', 7, 64) }

// Summary is a sentence about what the rows leave out.
func (c Curve) Summary() string {
	if level := quantify.Level(c.Average); level > 0 {
		return fmt.Sprintf("the average is %s, which is in the range of SIL %d", c.average(), level)
	}
	return fmt.Sprintf("the average is %s, which reaches no SIL", c.average())
}

// Write prints a row for each time.
func (c Curve) Write(ctx context.Context, w io.Writer, form render.Form) error {
	hours := func(p quantify.Point) string { return strconv.FormatFloat(p.Hours, 'f', -1, 64) }
	if form != render.JSON {
		t := newTable(ctx, w, form, []string{"hours", "probability"})
		for _, p := range c.Points {
			if !t.row(hours(p), float(p.Probability)) {
				break
			}
		}
		return t.Close("")
	}
	type point struct {
		Hours       string `json:"hours"`
		Probability string `json:"probability"`
	}
	result := struct {
		Points  []point  `json:"points"`
		Average string   `json:"average"`
		SIL     string   `json:"sil"`
		Shares  []string `json:"sil_shares"`
	}{Average: c.average(), SIL: strconv.Itoa(quantify.Level(c.Average))}
	for _, p := range c.Points {
		result.Points = append(result.Points, point{hours(p), float(p.Probability)})
	}
	for _, share := range c.Shares {
		result.Shares = append(result.Shares, strconv.FormatFloat(share, 'f', 4, 64))
	}
	return render.WriteJSON(w, result)
}

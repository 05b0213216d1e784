// Package productline answers the questions of those who keep a feature model.
package productline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/internal/cover"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
)

// CoverOptions say which test suite is wanted.
type CoverOptions struct {
	Strength int
	Seed     uint64
	Start    *source.File // tests to keep; may be nil
	Report   func(Draft)  // may be nil
}

// Draft is a suite as far as it has come.
type Draft struct {
	render.Listing
	Size     int
	Coverage float64 // 1 if it is complete, and otherwise an estimate
}

func (d Draft) String() string {
	if d.Coverage == 1 {
		return fmt.Sprintf("%d tests cover all combinations", d.Size)
	}
	return fmt.Sprintf("%d tests cover about %.1f%% of the combinations", d.Size, math.Floor(1000*d.Coverage)/10)
}

// Cover lists few models that have, among them, every combination of Strength
// literals that some model has. It compiles nothing, and weights play no part.
func (o CoverOptions) Cover(ctx context.Context, q query.Question) (render.Listing, error) {
	q = q.Weightless()
	q.WarnOfMultiplier()
	start, err := readSuite(o.Start, q)
	if err != nil {
		return render.Listing{}, err
	}
	start.warnOfOpen(q, "they get values that make each test a model")
	models, err := o.extend(ctx, q, start, false)
	return render.Listing{Vars: q.Vars(), Models: models}, err
}

// Coverage is how many combinations a suite has, and how many any model has.
type Coverage struct {
	Covered  int64 `json:"covered,string"`
	Possible int64 `json:"possible,string"`
}

// Measure returns the coverage of Start. The possible combinations are those of a suite that completes it.
func (o CoverOptions) Measure(ctx context.Context, q query.Question) (c Coverage, err error) {
	if q = q.Weightless(); o.Start == nil {
		return c, &query.FieldError{Field: "measure", Cause: "it needs the tests to measure, as start"}
	}
	start, err := readSuite(o.Start, q)
	if err != nil {
		return c, err
	}
	start.warnOfOpen(q, "only what they state is counted")
	models, err := o.extend(ctx, q, start, true)
	if err != nil {
		return c, err
	}
	complete := cover.NewTests(q.Vars())
	for model := range models {
		complete.Add(model)
	}
	if c.Covered, err = start.tests.Combinations(ctx, o.Strength); err == nil {
		c.Possible, err = complete.Combinations(ctx, o.Strength)
	}
	return c, err
}

// Write prints the two numbers.
func (c Coverage) Write(_ context.Context, w io.Writer, form render.Form) (err error) {
	switch form {
	case render.JSON:
		err = render.WriteJSON(w, c)
	case render.CSV:
		_, err = fmt.Fprintf(w, "covered,possible\n%d,%d\n", c.Covered, c.Possible)
	default:
		_, err = fmt.Fprintf(w, "%d\t%d\n", c.Covered, c.Possible)
	}
	return err
}

func (o CoverOptions) extend(ctx context.Context, q query.Question, start suite, rough bool) (cover.Models, error) {
	if o.Strength < 1 || o.Strength > cover.MaxStrength {
		return nil, &query.FieldError{Field: "strength", Cause: fmt.Sprintf("t must be from 1 to %d, not %d", cover.MaxStrength, o.Strength)}
	}
	options := cover.Options{Strength: o.Strength, Seed: o.Seed, Start: start.tests, Rough: rough, Report: func(d cover.Draft) {
		if q.Compiling.Progress != nil {
			q.Compiling.Progress(d.Coverage)
		}
		if o.Report != nil {
			o.Report(Draft{render.Listing{Vars: q.Vars(), Models: d.Models}, d.Size, d.Coverage})
		}
	}}
	models, err := coverOf(ctx, q, options)
	if i, ok := errors.AsType[cover.ImpossibleTest](err); ok {
		return nil, start.places[i].Errorf("no model has this test; cfsat why --assume gives the reason")
	}
	if err == nil && models == nil {
		err = errors.New("there is nothing to cover: the formula is unsatisfiable")
	}
	return models, err
}

// coverOf passes a kept grammar by, since clauses are quicker to cover.
func coverOf(ctx context.Context, q query.Question, options cover.Options) (_ cover.Models, err error) {
	if stored := q.Input.Stored; stored != nil && stored.IsWhole() {
		g, err := stored.Under(stored.Vars(), q.Assumed()).Clean()
		if err != nil {
			return nil, err
		}
		return cover.OfGrammar(ctx, (*rules.Set)(g), q.Vars(), options)
	}
	f, err := q.Formula()
	if err != nil {
		return nil, err
	}
	options.Assume = q.Assumed()
	return cover.OfFormula(ctx, f, options)
}

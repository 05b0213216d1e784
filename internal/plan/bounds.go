package plan

import (
	"errors"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/search"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Bounds and estimates take turns with the exact count, which ends them if it comes first.

// errStepsAside leaves the race to the others.
var errStepsAside = formula.ErrTooLarge

// exactly returns the exact count as a runner.
func (c *compilation[V]) exactly(r *reduce.Reduction, value *V) race.Runner {
	return race.Runner{Run: func(meter race.Meter) (err error) {
		c.meter = byWorkSoFar(meter, patience, 0)
		if *value, _, err = c.evaluate(r); errors.Is(err, formula.ErrTooLarge) {
			return finalError{err}
		}
		return err
	}}
}

// finalError hides from a race an error that would only make it go on without the runner.
type finalError struct{ cause error }

func (e finalError) Error() string { return e.cause.Error() }

func raceToTheEnd(meter race.Meter, runners ...race.Runner) error {
	_, err := race.Run(meter, runners...)
	if final, ok := errors.AsType[finalError](err); ok {
		return final.cause
	}
	return err
}

// byWorkSoFar replaces a runner's estimates by a multiple of its work.
func byWorkSoFar(meter race.Meter, multiple float64, start race.Cost) race.Meter {
	total := race.Cost(0)
	return func(done, _ race.Cost) error {
		total += done
		return meter(done, start+multiple*total)
	}
}

// quickParts returns the value of the parts that take no search, and the rest of a reduction if there is any.
// The value has the rest's fixed word.
func quickParts[V, W any](beside *compilation[W], r *reduce.Reduction, a algebra.Algebra[V], meter race.Meter) (V, *reduce.Part, error) {
	const quickPart = 2e7
	c := newCompilation(beside.ctx, r.Formula, a, Options{CacheBytes: beside.CacheBytes / 8, Threads: 1})
	c.patience, c.meter = eager.After(quickPart), meter
	value, hard, err := c.evaluate(r)
	if len(hard) == 0 {
		return value, nil, err
	}
	rest := reduce.Join(hard)
	return a.Mul(value, a.Word(rest.Problem().Fixed, nil)), rest, nil
}

func (c *compilation[V]) evaluateWithBounds(r *reduce.Reduction) (value V, err error) {
	if c.Bounds == nil || c.recording() {
		value, _, err = c.evaluate(r)
		return value, err
	}
	const aside = 50 // the count's work for each unit on bounds that were not asked for
	multiple, start := patience*1.0, race.Cost(0)
	if !c.Tighten {
		// Setting up is a long step that nothing counts, so it waits until that hardly matters.
		multiple, start = patience*aside, patience*(1e8+10*search.StartingCost(r.Formula))
	}
	err = raceToTheEnd(c.meter, c.exactly(r, &value), race.Runner{Left: start, Run: func(meter race.Meter) error {
		if err := c.bound(r, byWorkSoFar(meter, multiple, start)); err != nil {
			return err
		}
		return errStepsAside
	}})
	return value, err
}

func (c *compilation[V]) bound(r *reduce.Reduction, meter race.Meter) error {
	vars := r.Vars()
	if _, unweighted := any(c.algebra).(algebra.Count); unweighted && vars.Weighted() {
		vars = vars.WithWeights(nil)
	} else if algebra.Cancels(vars) {
		return nil
	}
	a := algebra.NewRounded(vars)
	factor, part, err := quickParts(c, r, algebra.Algebra[algebra.Float](a), meter)
	if err != nil {
		return err
	}
	best := search.Range{Low: algebra.FloatOne, High: algebra.FloatOne}
	tell := func() {
		// An operation errs in the 31st digit, so no run is long enough to reach this one.
		margin := new(big.Float).SetPrec(128).SetFloat64(1e-18)
		low, high := factor.Mul(best.Low).Big(), factor.Mul(best.High).Big()
		c.Bounds(low.Sub(low, new(big.Float).Mul(low, margin)), high.Add(high, margin.Mul(margin, high)))
	}
	if part == nil {
		tell()
		return nil
	}
	best = search.Range{High: mostWeight(a, part.Problem())}
	tell()
	clauses, err := part.Problem().Clauses(c.ctx)
	if err != nil {
		return err
	}
	return search.Bound(c.ctx, clauses, a, c.CacheBytes/8, meter, func(found search.Range) {
		best = found.Within(best)
		tell()
	})
}

// mostWeight returns the value of all assignments to a problem's variables.
func mostWeight(a *algebra.Rounded, in *reduce.Problem) algebra.Float {
	product := algebra.FloatOne
	for _, v := range in.Variables {
		if words := reduce.Words(algebra.Algebra[algebra.Float](a), v); !v.Hidden {
			product = product.Mul(words[0].Add(words[1]))
		}
	}
	return product
}

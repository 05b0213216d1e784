package plan

import (
	"errors"
	"math"
	"sync/atomic"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/dense"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/search"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A search forecasts its work from the share of its branches that it has finished. That is far too
// high while its cache is still filling. So it is expected to need at most a few times its work so far.
const (
	// patience is that multiple. Tables that forecast less get their turn, so a search wastes a third of their time at most.
	patience = 3
	// unlikely is the factor against the search that seems the poorer fit. On the competition's files, the one
	// that clauses and width suggest wins all but short runs, in which the other gets its turns first.
	unlikely = 5

	denseVariables = 10_000 // before units are propagated
)

// forecast is what a search has done, and how its claims have grown.
type forecast struct {
	done   race.Cost
	noted  race.Cost  // its work at the last doubling
	shares [2]float64 // that it claimed to have done then, and at the doubling before
}

// believed drops a forecast that the work does not bear out. A search that takes
// its easy branches first claims the same share for ever.
func (f *forecast) believed(done, left race.Cost) race.Cost {
	const growth = 1.25 // of the share, while the work at least doubles
	f.done += done
	share := f.done / (f.done + left)
	if f.done > 2*f.noted {
		f.noted, f.shares = f.done, [2]float64{share, f.shares[0]}
	}
	if share > growth*f.shares[1] {
		return left
	}
	return math.Inf(1)
}

// searchMeter returns the meter of a search that is expected to take at least start.
func searchMeter(meter race.Meter, start race.Cost, likely func() bool) race.Meter {
	var f forecast
	return func(done, left race.Cost) error {
		left, most := f.believed(done, left), patience*f.done
		if !likely() {
			most *= unlikely
		}
		return meter(done, max(start, min(max(left, f.done/2), most)))
	}
}

// denseStart lets the other search go first, for a hundredth of a second on a small
// formula and up to half a second on one whose decisions would cost the dense one much.
func denseStart(in *reduce.Problem) race.Cost {
	const least, most, small = 40e6, 2e9, 200
	size := race.Cost(len(in.Variables)) / small
	return min(max(least*size*size*size, least), most) + 2*search.StartingCost(in.Formula)
}

// searches returns the plans that go top-down.
func (k *partRace[V]) searches() []race.Runner {
	in, start := k.problem, search.StartingCost(k.problem.Formula)
	if k.patience > 0 {
		return []race.Runner{{Left: k.patience + eager.After(start), Run: func(race.Meter) error { return errNotQuick }}}
	}
	var allMeet atomic.Bool
	small := k.Engine == Auto && len(in.Variables) <= denseVariables
	denseBytes := func() int64 {
		// Gates are what simplification removes and clause learning is good at.
		if !small || 2*len(in.Structure().Gates) >= len(in.Structure().Variables) {
			return 0
		}
		return k.CacheBytes/2 + 1
	}
	crew, denseCrew := race.NewCrew(k.Threads), race.NewCrew(k.Threads)
	var denseRuns atomic.Bool
	runners := []race.Runner{{Name: "search", Left: start, Crew: crew, Run: func(meter race.Meter) error {
		options := search.Options[V]{CacheBytes: k.CacheBytes - denseBytes(), Crew: crew, AllMeet: allMeet.Store}
		meter = searchMeter(meter, start, func() bool { return !allMeet.Load() || !denseRuns.Load() })
		if options.Meter, options.Progress = k.progress.telling(meter); k.Engine == Auto {
			options.Narrow = k.planComponent
		}
		clauses, err := in.Clauses(k.ctx)
		if err != nil {
			return err
		}
		result, err := search.Run(k.ctx, clauses, k.algebra, options)
		return k.finish(Searched, result, err)
	}}}
	if !small {
		return runners
	}
	return append(runners, race.Runner{Name: "dense search", Left: denseStart(in), Crew: denseCrew, Run: func(meter race.Meter) error {
		if denseBytes() == 0 {
			return errStepsAside
		}
		clauses, err := in.Clauses(k.ctx)
		if err != nil {
			return err
		}
		denseRuns.Store(true)
		meter = k.progress.estimating(searchMeter(meter, denseStart(in), allMeet.Load))
		result, err := k.runDense(clauses, dense.Options{CacheBytes: denseBytes(), Crew: denseCrew, Meter: meter})
		denseRuns.Store(!errors.Is(err, formula.ErrTooLarge))
		return k.finish(byDenseSearch, result, err)
	}})
}

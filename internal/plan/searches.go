package plan

import (
	"math"
	"sync/atomic"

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
	// unlikely is the factor against the search that the width speaks against. That one seldom wins, and then
	// in a short run: on the competition's 4/057, a factor of 5 made a run of 1 s take 3.
	unlikely = 3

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
// formula and up to a third of a second on one whose decisions would cost the dense one much.
func denseStart(in *reduce.Problem) race.Cost {
	const least, most, small = 40e6, 1e9, 200
	size := race.Cost(len(in.Variables)) / small
	return min(max(least*size*size*size, least), most) + 2*search.StartingCost(in.Formula)
}

// searchFit tells which search suits a problem. Until that is known, both do.
type searchFit struct {
	variables int
	width     atomic.Int64 // of the learning search's decomposition, once it has one
	denseRuns atomic.Bool
}

// allMeet reports whether the decomposition is too wide to finish by, and one bag has a fifth of the variables.
// The competition's files that the dense search wins in seconds have a quarter or more, and the search needs a second at width 24.
func (f *searchFit) allMeet() bool {
	const narrow, share = 24, 5
	width := int(f.width.Load())
	return width > narrow && share*width > f.variables
}

func (f *searchFit) suitsLearning() bool { return !f.denseRuns.Load() || !f.allMeet() }
func (f *searchFit) suitsDense() bool    { return f.width.Load() == 0 || f.allMeet() }

// searches returns the plans that go top-down.
func (k *partRace[V]) searches() []race.Runner {
	if k.patience > 0 {
		return []race.Runner{k.givingUp(k.patience + eager.After(search.StartingCost(k.problem.Formula)))}
	}
	fit := &searchFit{variables: len(k.problem.Variables)}
	if !k.mayBeDense() {
		return []race.Runner{k.learningSearch(fit)}
	}
	return []race.Runner{k.learningSearch(fit), k.denseSearch(fit)}
}

func (k *partRace[V]) mayBeDense() bool {
	return k.Engine == Auto && len(k.problem.Variables) <= denseVariables
}

// denseBytes is the memory of the dense search, or 0 if it steps aside: gates are
// what simplification removes and clause learning is good at.
func (k *partRace[V]) denseBytes() int64 {
	if !k.mayBeDense() || 2*len(k.problem.Structure().Gates) >= len(k.problem.Structure().Variables) {
		return 0
	}
	return k.CacheBytes/2 + 1
}

func (k *partRace[V]) learningSearch(fit *searchFit) race.Runner {
	start, crew := search.StartingCost(k.problem.Formula), race.NewCrew(k.Threads)
	return race.Runner{Name: "search", Left: start, Crew: crew, Run: func(meter race.Meter) error {
		options := search.Options[V]{CacheBytes: k.CacheBytes - k.denseBytes(), Crew: crew, Width: func(width int) { fit.width.Store(int64(width)) }}
		options.Cases = k.recording() && k.mayOmit == nil
		if options.Meter, options.Progress = k.progress.telling(searchMeter(meter, start, fit.suitsLearning)); k.Engine == Auto {
			options.Narrow = k.planComponent
		}
		clauses, err := k.problem.Clauses(k.ctx)
		if err != nil {
			return err
		}
		result, err := search.Run(k.ctx, clauses, k.algebra, options)
		return k.finish(Searched, result, err)
	}}
}

func (k *partRace[V]) denseSearch(fit *searchFit) race.Runner {
	start, crew := denseStart(k.problem), race.NewCrew(k.Threads)
	return race.Runner{Name: "dense search", Left: start, Crew: crew, Run: func(meter race.Meter) error {
		if k.denseBytes() == 0 {
			return errStepsAside
		}
		clauses, err := k.problem.Clauses(k.ctx)
		if err != nil {
			return err
		}
		fit.denseRuns.Store(true)
		defer fit.denseRuns.Store(false)
		meter = k.progress.estimating(searchMeter(meter, start, fit.suitsDense))
		result, err := k.runDense(clauses, dense.Options{CacheBytes: k.denseBytes(), Crew: crew, Meter: meter})
		return k.finish(byDenseSearch, result, err)
	}}
}

package plan

import (
	"math"

	"github.com/cfsat/cfsat/internal/engine/dense"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/search"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A search's forecast is too rough to set against that of tables, which know what
// they have left. So a search is expected to need a few times its work so far, and
// the forecasts only say which of the two searches gets more turns.
const (
	patience    = 4
	favour      = 4    // how much more work the favourite gets, and again if its end is in sight
	clearlyLess = 2    // the ratio of forecasts that makes a favourite
	inSight     = 30   // times the work so far
	farOff      = 1e5  // likewise: forecasts past this say nothing
	settled     = 3e8  // the work after which the dense search's forecast can be trusted
	horizon     = 6e10 // and the work left past which it cannot, until as much is done

	denseVariables = 10_000
)

// forecast is what a search has done, and seems to have left.
type forecast struct {
	done, left race.Cost
	noted      race.Cost  // its work at the last doubling
	shares     [2]float64 // that it claimed to have done then, and at the doubling before
}

// advance drops a forecast that the work does not bear out. A search that takes
// its easy branches first claims the same share for ever.
func (r *forecast) advance(done, left race.Cost) {
	const growth = 1.25 // of the share, while the work at least doubles
	r.done += done
	share := r.done / (r.done + left)
	if r.done > 2*r.noted {
		r.noted, r.shares = r.done, [2]float64{share, r.shares[0]}
	}
	if r.left = left; !(share > growth*r.shares[1]) {
		r.left = math.Inf(1)
	}
}

// forecasts are those of the search that learns clauses, and of the dense one.
type forecasts [2]forecast

// forget takes a search back to its start.
func (r *forecasts) forget(i int) { r[i] = forecast{left: math.Inf(1)} }

func (r *forecasts) isFavourite(i int, within float64) bool {
	return clearlyLess*r[i].left < r[1-i].left && r[i].left < within*r[i].done
}

func (r *forecasts) endIsInSight(i int) bool {
	return r.isFavourite(i, inSight) && (i == 0 || r[i].left < max(horizon, r[i].done))
}

func (r *forecasts) meter(i int, start race.Cost, meter race.Meter) race.Meter {
	return func(done, left race.Cost) error {
		r[i].advance(done, left)
		expected := patience * r[i].done
		switch {
		case r.endIsInSight(i):
			expected /= favour
		case r.isFavourite(1-i, farOff):
			expected = favour * max(start, expected)
		}
		if r[1].done > settled && r.endIsInSight(1) {
			expected /= favour // both, against the other engines
		}
		return meter(done, max(start, expected))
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
	both, small := &forecasts{{left: math.Inf(1)}, {left: math.Inf(1)}}, k.Engine == Auto && len(in.Variables) <= denseVariables
	denseBytes := func() int64 {
		// Gates are what simplification removes and clause learning is good at.
		if !small || 2*len(in.Structure().Gates) >= len(in.Structure().Variables) {
			return 0
		}
		return k.CacheBytes/3 + 1
	}
	runners := []race.Runner{{Name: "search", Left: start, Preferred: true, Run: func(meter race.Meter) error {
		defer both.forget(0)
		options := search.Options[V]{CacheBytes: k.CacheBytes - denseBytes(), Threads: k.Threads}
		if options.Meter, options.Progress = k.progress.telling(both.meter(0, start, meter)); k.Engine == Auto {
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
	return append(runners, race.Runner{Name: "dense search", Left: denseStart(in), Run: func(meter race.Meter) error {
		if denseBytes() == 0 {
			return errStepsAside
		}
		clauses, err := in.Clauses(k.ctx)
		if err != nil {
			return err
		}
		defer both.forget(1)
		meter = k.progress.estimating(both.meter(1, denseStart(in), meter))
		result, err := k.runDense(clauses, dense.Options{CacheBytes: denseBytes(), Threads: k.Threads, Meter: meter})
		return k.finish(byDenseSearch, result, err)
	}})
}

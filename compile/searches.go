package compile

import (
	"math"

	"github.com/cfsat/cfsat/compile/internal/dense"
	"github.com/cfsat/cfsat/compile/internal/search"
	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// A search's forecast is too rough to set against that of tables, which know what
// they have left. So a search is expected to need a few times its work so far, and
// the forecasts only say which of the two searches gets more turns.
const (
	patience    = 4
	clearlyLess = 2   // the ratio of forecasts that makes a favourite
	favour      = 4   // how much more work it gets
	believable  = 30  // times the work so far
	farOff      = 1e5 // times the work so far: forecasts past this say nothing

	denseStart     = 40e6 // so that easy formulas never lay out a board
	denseVariables = 10_000
)

// rivals has the latest forecasts of the searches, as total work.
type rivals [2]race.Cost

func (r *rivals) meter(i int, start race.Cost, meter race.Meter) race.Meter {
	total := race.Cost(0)
	return func(done, left race.Cost) error {
		total, r[i] = total+done, left
		expected := max(start, patience*total)
		if other := r[1-i]; clearlyLess*other < left && other < farOff*total {
			expected *= favour
		} else if clearlyLess*left < other && left < believable*total {
			expected = max(start, total) // the favourite has an end in sight
		}
		return meter(done, expected)
	}
}

// searches returns the plans that go top-down.
func (k *contest[V]) searches(in structure.Input, spoken []formula.Lit, problem func() *structure.Problem) []entrant {
	start := search.StartingCost(in)
	if k.patience > 0 {
		return []entrant{{Left: k.patience + start, Run: func(race.Meter) error { return errNotQuick }}}
	}
	forecasts, small := &rivals{math.Inf(1), math.Inf(1)}, k.Engine == Auto && len(in.Variables) <= denseVariables
	denseBytes := func() int64 {
		// Gates are what simplification removes and clause learning is good at.
		if !small || 2*len(problem().Gates) >= len(problem().Variables) {
			return 0
		}
		return k.CacheBytes/3 + 1
	}
	entrants := []entrant{{Name: "search", Left: start, Run: func(meter race.Meter) error {
		options := search.Options[V]{CacheBytes: k.CacheBytes - denseBytes(), Threads: k.Threads, Numbering: problem().Numbering()}
		if options.Meter, options.Progress = k.progress.telling(forecasts.meter(0, start, meter)); k.Engine == Auto {
			options.Narrow = k.planComponent
		}
		result, err := search.Run(k.ctx, in, k.algebra, options)
		if err == nil {
			k.finish(result.Value, spoken, Part{Path: Searched, Satisfiable: result.Satisfiable,
				Width: result.Width, Decisions: result.Decisions, Conflicts: result.Conflicts, HandedOver: result.HandedOver})
		}
		return err
	}}}
	if !small {
		return entrants
	}
	return append(entrants, entrant{Name: "dense search", Left: denseStart + 2*start, Run: func(meter race.Meter) error {
		if denseBytes() == 0 {
			return errStepsAside
		}
		p, err := search.NewProblem(k.ctx, in, nil)
		if err != nil {
			return err
		}
		meter = k.progress.estimating(forecasts.meter(1, denseStart+2*start, meter))
		result, err := dense.Run(p, k.algebra, dense.Options{CacheBytes: denseBytes(), Threads: k.Threads, Meter: meter})
		if err != nil {
			forecasts[1] = math.Inf(1)
			return err
		}
		k.finish(result.Value, spoken, Part{Path: Dense, Satisfiable: result.Satisfiable, Decisions: result.Decisions})
		return nil
	}})
}

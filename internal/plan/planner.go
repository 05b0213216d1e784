package plan

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A part that nests goes to the pushdown construction, which is polynomial. For any other,
// each engine enters a race as a race.Runner. It tells the work that it has done and expects
// to have left, and the one that expects least has the turn and the cores that it can use.
// Spare cores go to the next. In a long race the engine that has worked most gets a growing
// share, and those far behind are stopped, which gives their memory back.

// longRace is the work after which a race commits. Before that, forecasts still change their
// order: a search starts again on a simplified formula after a second or two.
const longRace = 3e9

// outcome is a compiled part.
type outcome[V any] struct {
	Part
	value V
}

// partRace is the race for one part, or for one component of a search.
type partRace[V any] struct {
	*compilation[V]
	outcome[V]
	won      sync.Once
	progress *gauge
	problem  *reduce.Problem
}

// keep takes the first result, as two plans may end at once.
func (k *partRace[V]) keep(part Part, value V) {
	k.won.Do(func() { k.outcome = outcome[V]{part, value} })
}

// plan compiles an independent part of a formula.
func (c *compilation[V]) plan(reduced *reduce.Part) (outcome[V], error) {
	part := reduced.Formula()
	k := &partRace[V]{compilation: c, progress: c.gauge(len(part.Outer))}
	var runners []race.Runner
	if c.Engine == Auto || c.Engine == Pushdown || len(part.Outer) == 0 {
		switch e, sure, err := k.nested(part); {
		case err == nil && (sure && eager.Choice == 0 || c.Engine == Pushdown || len(part.Outer) == 0):
			// No race: a coroutine and its fresh stack cost more than a short part does.
			err = e.Run(c.meter)
			k.Reason = e.Name
			return k.outcome, err
		case err == nil:
			runners = append(runners, e)
		case c.Engine == Pushdown || !errors.Is(err, formula.ErrTooLarge):
			return k.outcome, err
		}
	}
	if k.problem = reduced.Problem(); c.Engine != Search && k.problem.IsTiny() && k.anyTables() == nil {
		return k.outcome, nil
	}
	if c.Engine != Search {
		runners = append(runners, k.narrow()...)
	}
	if c.Engine != Tables {
		runners = append(runners, k.searches()...)
	}
	if c.Engine == Auto && c.recording() {
		runners = append(runners, k.gateDiagrams())
	}
	return k.run(c.meter, runners...)
}

// narrow returns the plans that go bottom-up, and need no search.
func (k *partRace[V]) narrow() []race.Runner {
	const structureCost = 100 // for each operand
	cost := structureCost * race.Cost(k.problem.NumOperands()+1)
	tables, diagrams := race.Later(cost, k.tables), race.Later(2*cost, k.diagrams)
	tables.Name, tables.Threads, diagrams.Name = "tables", k.Threads, "diagrams"
	runners := []race.Runner{tables, diagrams}
	if k.Engine == Auto {
		runners = append(runners, k.simulation(), k.buckets(), k.contraction())
	}
	return runners
}

// planComponent compiles a component on which a search has spent long, if that
// takes less than a budget. It returns the work that it took either way.
func (c *compilation[V]) planComponent(in *reduce.Problem, budget race.Cost) (value V, spent race.Cost, ok bool) {
	const overrun = 2 // of a plan whose forecast was within the budget
	aside := *c
	aside.CacheBytes /= 2 // the plans for the whole part still hold theirs
	k := &partRace[V]{compilation: &aside, problem: in}
	result, err := k.run(func(done, _ race.Cost) error {
		if spent += done; spent > overrun*budget {
			return errNotQuick
		}
		return context.Cause(c.ctx)
	}, append(k.narrow(), c.givingUp(budget))...)
	return result.value, spent, err == nil
}

// errNotQuick ends a race in which no plan promises to finish soon.
var errNotQuick = errors.New("no plan is quick")

// givingUp ends a race once all plans expect more than a budget. As it asks for all cores, a spare one does not start it early.
func (c *compilation[V]) givingUp(budget race.Cost) race.Runner {
	return race.Runner{Left: budget, Threads: c.Threads, Run: func(race.Meter) error { return errNotQuick }}
}

func (k *partRace[V]) run(meter race.Meter, runners ...race.Runner) (outcome[V], error) {
	if eager.Choice > 0 {
		first := eager.Choice % len(runners)
		if _, err := race.Run(k.meter, runners[first]); !errors.Is(err, formula.ErrTooLarge) {
			return k.outcome, err
		}
		runners = slices.Delete(runners, first, first+1)
	}
	r := race.New(runners...)
	r.UseCores(k.Threads)
	r.CommitAfter(eager.After(longRace))
	err := r.Run(k.progress.narrating(meter, r))
	if err == nil && k.Report != nil {
		k.Reason = explain(r.Standings()) + k.Reason
	}
	return k.outcome, err
}

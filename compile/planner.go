package compile

import (
	"context"
	"errors"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// The planner. A part that nests goes to the pushdown construction, which is
// polynomial. For any other, each engine enters a few plans in a race. The plan
// that seems to have least work left always runs, and estimates are renewed as it
// does: from the states that occur for tables, and otherwise from the work so far.

// outcome is a compiled part.
type outcome[V any] struct {
	Part
	value V
}

// entrant is a plan of some engine. It leaves its outcome in the contest.
type entrant = race.Runner

// contest is the race for one part, or for one component of a search.
type contest[V any] struct {
	*compilation[V]
	outcome[V]
	progress *gauge
}

// plan compiles an independent part of a formula.
func (c *compilation[V]) plan(part rewrite.Part) (outcome[V], error) {
	k := &contest[V]{compilation: c, progress: c.gauge(len(part.Outer))}
	var entrants []entrant
	if c.Engine == Auto || c.Engine == Pushdown || len(part.Outer) == 0 {
		switch e, sure, err := k.pushdown(part); {
		case err == nil && (sure || c.Engine == Pushdown):
			// No race: a coroutine and its fresh stack cost more than a short part does.
			err = e.Run(c.meter)
			k.Reason = e.Name
			return k.outcome, err
		case err == nil:
			entrants = append(entrants, e)
		case c.Engine == Pushdown || !errors.Is(err, formula.ErrTooLarge):
			return k.outcome, err
		}
	}
	in, spoken := structure.NewInput(part, c.algebra.Indifferent)
	problem := structure.Recover(in)
	if c.Engine != Search {
		entrants = append(entrants, k.narrow(problem, spoken)...)
	}
	if c.Engine != Tables {
		entrants = append(entrants, k.searches(in, spoken, problem)...)
	}
	return k.run(c.meter, entrants...)
}

// narrow returns the plans that go bottom-up, and need no search.
func (k *contest[V]) narrow(problem *structure.Problem, spoken []formula.Lit) []entrant {
	entrants := []entrant{k.tables(problem, spoken)}
	if problem.IsCircuit() {
		entrants = append(entrants, k.diagrams(problem, spoken))
	}
	return entrants
}

// planComponent compiles a component on which a search has spent long, if that
// takes less than a budget. It returns the work that it took either way.
func (c *compilation[V]) planComponent(in structure.Input, budget race.Cost) (value V, spent race.Cost, ok bool) {
	k := &contest[V]{compilation: c}
	givingUp := entrant{Left: budget, Run: func(race.Meter) error { return errNotQuick }}
	result, err := k.run(func(done, _ race.Cost) error {
		spent += done
		return context.Cause(c.ctx)
	}, append(k.narrow(structure.Recover(in), nil), givingUp)...)
	return result.value, spent, err == nil
}

// errNotQuick ends a race in which no plan promises to finish soon.
var errNotQuick = errors.New("no plan is quick")

func (k *contest[V]) run(meter race.Meter, entrants ...entrant) (outcome[V], error) {
	r := race.New(entrants...)
	err := r.Run(k.progress.narrating(meter, r))
	if err == nil && k.Report != nil {
		k.Reason = explain(r.Standings())
	}
	return k.outcome, err
}

// Package tables compiles a narrow formula in time linear in its length.
//
// The pushdown automaton remembers one variable across a stretch; this remembers
// a boundary of any size. Over a tree of the variables, a state is what the
// assignments above a subtree still ask of it, and a nonterminal is a subtree with
// a state. States are found on the way down, so only those that occur are made,
// and assignments that leave the same rest share one. Rules are patched in on the
// way up. Along the tree's longest path, values can instead travel down with the
// states, and only two tables are kept.
package tables

import (
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Var is a variable.
type Var = formula.Var

// Options adjust a run.
type Options struct {
	Memory  int64 // for all plans of the problem that have begun
	Threads int   // above 1 only for an algebra that threads can share, or with Lasting

	// Lasting says that the algebra never frees a value, as when it records rules. It then
	// gets none until all states are known, from one thread, in an order that Threads does not change.
	Lasting bool
}

var (
	errTooWide = fmt.Errorf("the tables are %w for the memory", formula.ErrTooLarge)
	errTwin    = fmt.Errorf("a plan that is the image of another is %w to run twice", formula.ErrTooLarge)
	errNoModel = errors.New("a table is empty")
)

// Run returns the value of a problem's models, by the plan of a proposal.
func Run[V any](p *reduce.Structure, proposal Proposal, a algebra.Algebra[V], options Options, meter race.Meter) (engine.Result[V], error) {
	for i := range p.Gates {
		if len(p.Inputs(i)) > bdd.MaxLevels {
			return engine.Result[V]{}, errTooWide
		}
	}
	w := newWalk(p, proposal.make(), options, meter)
	w.unreported, w.siblings = w.unreported+proposal.cost, proposal.siblings
	defer w.memory.Release()
	var value V
	var err error
	if p.Projected() || options.Lasting {
		value, err = fromTrace(w, a)
	} else {
		value, err = sweepDown(w, a)
	}
	result := engine.Result[V]{Value: value, Satisfiable: err == nil, States: w.states}
	if errors.Is(err, errNoModel) {
		result.Value, err = a.Zero(), nil
	}
	return result, err
}

func fromTrace[V any](w *walk, a algebra.Algebra[V]) (value V, err error) {
	t, err := w.explore(0, int32(len(w.order)), w.start(), new(boundary))
	switch {
	case err != nil:
		return value, err
	case w.Projected():
		return project(w, t, a)
	}
	values, err := evaluate(w, t, a)
	if err != nil {
		return value, err
	}
	return values[0], nil
}

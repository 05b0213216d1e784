// Package cutsets finds the minimal cut sets of a formula: the minimal sets of
// variables that make it true while all others are false.
//
// It turns the formula's decision diagram into a diagram of the sets (Rauzy, 1993),
// which counts and ranks them without a list.
package cutsets

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/diagrams"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// Options adjust Find.
type Options struct {
	Fixed    map[formula.Var]bool // variables that are constants, and so in no set
	MaxOrder int                  // leaves out the sets of more variables, unless it is negative
	Cutoff   float64              // leaves out the less likely sets
	// Probabilities has that of each variable. It may be nil if the sets are only counted, with no cutoff.
	Probabilities []*big.Rat
	Memory        int64
}

// Find returns the minimal cut sets over the shown variables. Hidden ones take whatever values help.
func Find(ctx context.Context, f *formula.Formula, options Options) (*Family, error) {
	s := newSearch(f, options)
	poll := func() error { return context.Cause(ctx) }
	if _, err := race.Run(func(_, _ race.Cost) error { return poll() }, s.runners()...); err != nil {
		return nil, err
	}
	if s.sets == nil {
		signs, _ := signsOf(s.formula)
		s.sets = newSets(options.Memory, poll)
		s.root, s.order = s.diagram.minimal(s.sets, signs), s.diagram.order
	}
	s.sets.poll = poll
	family := s.family()
	return family, s.sets.err
}

// search is a race among ways to the sets. The winner leaves a diagram of the formula, or the sets themselves.
type search struct {
	Options
	formula *formula.Formula
	modules []module

	diagram diagram
	sets    *sets
	root    set
	order   []formula.Var // of the sets; until there are any, the first that a diagram has tried
}

func newSearch(f *formula.Formula, options Options) *search {
	s := &search{Options: options}
	s.formula, s.modules = simplified(f, options.Fixed)
	return s
}

// family returns the sets in terms of the formula that was given.
func (s *search) family() *Family {
	root := s.sets.expand(s.root, s.order, s.modules)
	if s.MaxOrder >= 0 {
		root = s.sets.upTo(root, s.MaxOrder)
	}
	return &Family{s.sets.extract(root), s.Probabilities, s.Cutoff, s.variables()}
}

func (s *search) runners() []race.Runner {
	circuit := &diagrams.Circuit{Formula: s.formula, Outputs: []formula.Ref{s.formula.Root()}, Memory: s.Memory}
	circuit.NewReader = func(m *bdd.Manager, order []formula.Var) diagrams.Reader {
		if s.order == nil {
			s.order = order
		}
		return &reader{&s.diagram, s.formula.Vars(), m, order}
	}
	runners := circuit.Runners()
	if len(runners) == 0 || !isMonotone(s.formula) {
		return runners
	}
	start := 2 * (runners[0].Left + 1) // so there is an order by then
	for _, b := range s.budgets() {
		circuit.Memory = s.Memory / 4 // diagrams that cannot finish must leave it room
		runners = append(runners, race.Runner{Name: "truncated sets", Left: start, Run: func(meter race.Meter) error { return s.truncate(b, meter) }})
	}
	return runners
}

func (s *search) truncate(b budget, meter race.Meter) error {
	const stepCost, patience = 250, 0.5 // it runs alone against all the orders
	done := race.Cost(0)
	t := &truncation{sets: newSets(s.Memory, func() error {
		done += bdd.PollEvery * stepCost
		return meter(bdd.PollEvery*stepCost, patience*done)
	})}
	root := t.run(s.formula, s.order, s.modules, b)
	if t.err == nil {
		s.sets, s.root = t.sets, root
	}
	return t.err
}

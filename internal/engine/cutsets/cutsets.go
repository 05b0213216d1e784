// Package cutsets finds the minimal cut sets of a formula: the minimal sets of
// variables that make it true while all others are false.
//
// It turns the formula's decision diagram into a diagram of the sets (Rauzy, 1993),
// which counts and ranks them without a list.
package cutsets

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/diagrams"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// Options adjust Find.
type Options struct {
	Fixed    map[formula.Var]bool // variables that are constants, and so in no set
	MaxOrder int                  // leaves out the sets of more variables, unless it is negative
	Memory   int64
}

// Find returns the minimal cut sets over the shown variables. Hidden ones take whatever values help.
func Find(ctx context.Context, f *formula.Formula, options Options) (*Family, error) {
	f, modules := simplified(f, options.Fixed)
	poll := func() error { return context.Cause(ctx) }
	d := &diagram{signs: signsOf(f)}
	circuit := &diagrams.Circuit{Formula: f, Outputs: []formula.Ref{f.Root()}, Memory: options.Memory,
		NewReader: func(m *bdd.Manager, order []formula.Var) diagrams.Reader { return &reader{d, f.Vars(), m, order} }}
	if _, err := race.Run(func(_, _ race.Cost) error { return poll() }, hedged(circuit.Runners())...); err != nil {
		return nil, err
	}
	z := newSets(options.Memory, poll)
	root := z.expand(d.minimal(z), d.order, modules)
	if options.MaxOrder >= 0 {
		root = z.upTo(root, options.MaxOrder)
	}
	if z.err != nil {
		return nil, z.err
	}
	return z.family(root), nil
}

// hedged keeps every order in the race. One that is ahead up to the last gate can still explode there.
func hedged(runners []race.Runner) []race.Runner {
	const mostLeft = 12 // times the work done
	for i, runner := range runners {
		runners[i].Run = func(meter race.Meter) error {
			total := race.Cost(0)
			return runner.Run(func(done, left race.Cost) error {
				total += done
				return meter(done, min(left, mostLeft*total))
			})
		}
	}
	return runners
}

// diagram is the formula in the order that won.
type diagram struct {
	*bdd.Manager
	root  bdd.Edge
	order []formula.Var
	signs []sign
}

type reader struct {
	result  *diagram
	vars    *formula.Vars
	manager *bdd.Manager
	order   []formula.Var
}

func (*reader) Forget() {}

func (r *reader) Read(_ int, edge bdd.Edge) {
	if r.vars.Projected() {
		hidden := make([]bool, len(r.order))
		for level, v := range r.order {
			hidden[level] = !r.vars.IsShown(v)
		}
		edge = r.manager.Exists(edge, hidden)
	}
	r.result.Manager, r.result.root, r.result.order = r.manager, edge, r.order
}

// minimal returns the sets that do without the first variable, and with it those that none of the former is part of.
func (d *diagram) minimal(z *sets) set {
	const unknown = set(-1)
	images := slices.Repeat([]set{unknown}, int(d.root|1)+1)
	images[bdd.True], images[bdd.False] = unit, none
	var image func(e bdd.Edge) set
	image = func(e bdd.Edge) set {
		if images[e] == unknown && z.step() {
			low, high := d.Children(e)
			level, off, on := d.Level(e), image(low), image(high)
			if d.signs[d.order[level]] == positive { // what fails without it fails with it, so a part can only be the whole
				on = z.minus(on, off)
			} else {
				on = z.unabsorbed(on, off)
			}
			images[e] = z.node(level, off, on)
		}
		if z.err != nil {
			return none
		}
		return images[e]
	}
	return image(d.root)
}

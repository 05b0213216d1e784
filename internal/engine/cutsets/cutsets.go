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
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// Options adjust Find.
type Options struct {
	Fixed    map[formula.Var]bool // variables that are constants, and so in no set
	MaxOrder int                  // leaves out the sets of more variables, unless it is negative
	Memory   int64
}

// Find returns the minimal cut sets over the shown variables. Hidden ones take whatever values help.
func Find(ctx context.Context, f *formula.Formula, options Options) (*Family, error) {
	f = simplified(f, options.Fixed)
	poll := func() error { return context.Cause(ctx) }
	d := &diagram{signs: signsOf(f)}
	circuit := &diagrams.Circuit{Formula: f, Outputs: []formula.Ref{f.Root()}, Memory: options.Memory,
		NewReader: func(m *bdd.Manager, order []formula.Var) diagrams.Reader { return &reader{d, f.Vars(), m, order} }}
	if _, err := race.Run(func(_, _ race.Cost) error { return poll() }, circuit.Runners()...); err != nil {
		return nil, err
	}
	z := newSets(options.Memory, poll)
	root := d.minimal(z)
	if options.MaxOrder >= 0 {
		root = z.upTo(root, options.MaxOrder)
	}
	if z.err != nil {
		return nil, z.err
	}
	return z.family(root, d.order), nil
}

// simplified also makes false each variable that can only hinder, since no minimal set has it.
func simplified(f *formula.Formula, fixed map[formula.Var]bool) *formula.Formula {
	hindering := map[formula.Var]bool{}
	f = rewrite.Fold(f, fixed)
	for v, sign := range signsOf(f) {
		if sign == negative {
			hindering[formula.Var(v)] = false
		}
	}
	return rewrite.Flatten(rewrite.Fold(f, hindering), rewrite.Merging{})
}

// sign is how something occurs in a formula.
type sign uint8

const (
	positive sign = 1 << iota
	negative
	both = positive | negative
)

func (s sign) flippedIf(flip bool) sign {
	if flip {
		return (s<<1 | s>>1) & both
	}
	return s
}

// signsOf returns the sign of each variable.
func signsOf(f *formula.Formula) []sign {
	variables, gates := make([]sign, f.Vars().Len()), make([]sign, f.NumGates())
	occurs := func(r formula.Ref, s sign) {
		if s = s.flippedIf(r.Negated()); r.IsLit() {
			variables[r.Lit().Var()] |= s
		} else {
			gates[r.Gate()] |= s
		}
	}
	occurs(f.Root(), positive)
	for i, s := range slices.Backward(gates) {
		gate := formula.GateRef(i)
		if _, most := f.Bounds(gate); f.Op(gate) == formula.Xor || f.Op(gate) == formula.Between && most < len(f.Operands(gate)) {
			s |= s.flippedIf(true)
		}
		for _, operand := range f.Operands(gate) {
			occurs(operand, s)
		}
	}
	return variables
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

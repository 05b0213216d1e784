package cutsets

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
)

// diagram is the formula in the order that won.
type diagram struct {
	*bdd.Manager
	root  bdd.Edge
	order []formula.Var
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
		if edge = r.manager.Exists(edge, hidden); r.manager.Err != nil {
			return // an order that has lost is stopped after the winner has left its result
		}
	}
	r.result.Manager, r.result.root, r.result.order = r.manager, edge, r.order
}

// minimal returns the sets that do without the first variable, and with it those that none of the former is part of.
func (d *diagram) minimal(z *sets, signs []sign) set {
	const unknown = set(-1)
	images := slices.Repeat([]set{unknown}, int(d.root|1)+1)
	images[bdd.True], images[bdd.False] = unit, none
	var image func(e bdd.Edge) set
	image = func(e bdd.Edge) set {
		if images[e] == unknown && z.step() {
			low, high := d.Children(e)
			level, off, on := d.Level(e), image(low), image(high)
			if signs[d.order[level]] == positive { // what fails without it fails with it, so a part can only be the whole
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

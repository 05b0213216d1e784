package cutsets

import (
	"context"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
)

// walk finds the sets whose rarities are from start up to but not including end.
type walk struct {
	*ranking
	start, end rarity
	path       []formula.Var
	found      func([]formula.Var, rarity) bool

	ctx   context.Context
	steps uint32
	err   error
}

// step reports whether work may go on.
func (w *walk) step() bool {
	if w.steps++; w.steps%bdd.PollEvery == 0 && w.err == nil {
		w.err = context.Cause(w.ctx)
	}
	return w.err == nil
}

// run reports whether it came to the end.
func (w *walk) run(s set, start, end rarity, found func([]formula.Var, rarity) bool) bool {
	w.start, w.end, w.found = start, end, found
	return w.visit(s, 0, 0)
}

// visit takes the likelier child first, which soon brings the end of a band near.
func (w *walk) visit(s set, before rarity, depth int) bool {
	switch {
	case s == none || before.plus(w.spans[s].least) >= w.end || before.plus(w.spans[s].most) < w.start:
		return true
	case s == unit:
		return w.found(w.path[:depth], before)
	case !w.step():
		return false
	}
	n := w.nodes[s]
	own := w.rarities[n.variable]
	offFirst := w.spans[n.off].least < own.plus(w.spans[n.on].least)
	if offFirst && !w.visit(n.off, before, depth) {
		return false
	}
	w.path = append(w.path[:depth], n.variable)
	return w.visit(n.on, before.plus(own), depth+1) && (offFirst || w.visit(n.off, before, depth))
}

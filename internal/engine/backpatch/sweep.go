package backpatch

import (
	"context"
	"fmt"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Options adjust a run.
type Options struct {
	MaxWork  int64               // the rules to make before failing with ErrTooWide; 0 for any number
	Progress func(share float64) // may be nil
}

// Result is the outcome of a run.
type Result[V any] struct {
	Value       V
	Satisfiable bool
	Rules       int64 // how many were made, before clean-up
}

// watch stops a run that is cancelled or over its budget.
type watch struct {
	Options
	ctx       context.Context
	nextCheck int64
	err       error
}

func (w *watch) stopped(work int64, share float64) bool {
	const checkEvery = 1 << 12
	if work >= w.nextCheck && w.err == nil {
		w.nextCheck = work + checkEvery
		if w.Progress != nil {
			w.Progress(share)
		}
		if w.err = context.Cause(w.ctx); w.MaxWork > 0 && work > w.MaxWork {
			w.err = fmt.Errorf("%w: it needs more than %d rules", ErrTooWide, w.MaxWork)
		}
	}
	return w.err != nil
}

// Run gives the rules to an algebra as they are made, and returns the value of
// the start symbol. Its words name the shown variables that occur.
func Run[V any](ctx context.Context, plan *Plan, a algebra.Algebra[V], options Options) (Result[V], error) {
	start, satisfiable := plan.automaton.Start()
	switch {
	case !satisfiable:
		return Result[V]{Value: a.Zero()}, nil
	case plan.automaton.Order().Len() == 0:
		return Result[V]{Value: a.Word(nil, nil), Satisfiable: true}, nil
	case plan.automaton.Vars().Projected() && !plan.everyBit:
		return project(plan, a, start.Target, watch{Options: options, ctx: ctx})
	}
	s := &sweep[V]{patcher: newPatcher(plan, a), watch: watch{Options: options, ctx: ctx}}
	s.nothing.all = s.unit
	root := int32(len(plan.stretches) - 1)
	whole := s.newTable()
	s.open(whole, &plan.stretches[root], start.Target, 0)
	if s.fill(whole, root, 0); s.err != nil {
		return Result[V]{}, s.err
	}
	result := Result[V]{Value: a.Zero(), Rules: s.work}
	for _, accepted := range s.accepted(whole, start.Target) {
		result.Value, result.Satisfiable = accepted.value, true
	}
	return result, nil
}

// accepted returns the whole formula's one triple, or none: only Accept waits beyond the end.
func (p *patcher[V]) accepted(whole *table[V], start automaton.Target) []triple[V] {
	return p.through(whole, &p.stretches[len(p.stretches)-1], start, 0, new([1]triple[V]))
}

// share estimates how much is done when a stretch is.
func (p *Plan) share(index int32) float64 {
	return float64(p.stretches[index].end) / float64(p.automaton.Order().Len())
}

// sweep keeps only the tables on the path to the current stretch, so each
// number is dropped after its last use.
type sweep[V any] struct {
	patcher[V]
	watch
	spare   []*table[V]
	nothing table[V] // of the empty stretch
}

func (s *sweep[V]) newTable() *table[V] {
	if len(s.spare) == 0 {
		return &table[V]{}
	}
	t := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return t
}

func (s *sweep[V]) recycle(t *table[V]) {
	clear(t.triples)
	*t = table[V]{origins: t.origins[:0], ends: t.ends[:0], triples: t.triples[:0]}
	s.spare = append(s.spare, t)
}

// fill completes a table whose origins are known.
func (s *sweep[V]) fill(t *table[V], index int32, depth int) {
	if depth > deep.Limit {
		deep.Do(func() { s.fill(t, index, 0) })
		return
	}
	current := &s.stretches[index]
	if current.kind == occurrence {
		s.read(t, current)
		return
	}
	if s.stretches[current.left].kind == empty {
		s.patchScope(t, &s.nothing, current, bothValues)
		return
	}
	left := s.newTable()
	s.openInner(left, t.origins, current)
	if s.fill(left, current.left, depth+1); s.stopped(s.work, s.share(current.left)) {
		return
	}
	if current.kind == scope {
		s.patchScope(t, left, current, bothValues)
	} else {
		right := s.newTable()
		s.openRight(right, left, t.origins, current)
		right.sortOrigins()
		if s.fill(right, current.right, depth+1); s.stopped(s.work, s.share(current.right)) {
			return
		}
		s.patchPair(t, left, right, current)
		s.recycle(right)
	}
	s.recycle(left)
}

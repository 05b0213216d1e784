package pushdown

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
	w := watch{Options: options, ctx: ctx}
	result, err := Result[V]{Value: a.Word(nil, nil), Satisfiable: plan.start == automaton.Accept}, error(nil)
	switch {
	case plan.start == automaton.Reject || len(plan.sequence) == 0:
	case plan.vars.Projected() && !plan.everyBit:
		result, err = project(plan, a, w)
	default:
		result, err = sweepAll(plan, a, w)
	}
	if err != nil || !result.Satisfiable {
		return Result[V]{Value: a.Zero(), Rules: result.Rules}, err
	}
	result.Value = a.Mul(result.Value, a.Word(nil, plan.free))
	return result, nil
}

func sweepAll[V any](plan *Plan, a algebra.Algebra[V], w watch) (result Result[V], err error) {
	s := &sweep[V]{patcher: newPatcher(plan, a), watch: w}
	s.nothing.all = s.unit
	whole := s.newTable()
	s.open(whole, &plan.stretches[plan.root()], plan.start, 0)
	if s.fill(whole, plan.root(), 0); s.err != nil {
		return result, s.err
	}
	for _, accepted := range s.accepted(whole) {
		result.Value, result.Satisfiable = accepted.value, true
	}
	result.Rules = s.work
	return result, nil
}

func (p *Plan) root() int32 { return int32(len(p.stretches) - 1) }

// accepted returns the whole formula's one triple, or none: only Accept waits beyond the end.
func (p *patcher[V]) accepted(whole *table[V]) []triple[V] {
	return p.through(whole, &p.stretches[p.root()], p.start, 0, new([1]triple[V]))
}

// share estimates how much is done when a stretch is.
func (p *Plan) share(index int32) float64 {
	return float64(p.stretches[index].end) / float64(len(p.sequence))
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
		// Most tables stay small, and a formula of many short parts makes many.
		const rows, triples = 8, 16
		both := new(struct {
			table[V]
			originRoom [rows]origin
			endRoom    [rows]int32
			tripleRoom [triples]triple[V]
		})
		both.table = table[V]{origins: both.originRoom[:0], ends: both.endRoom[:0], triples: both.tripleRoom[:0]}
		return &both.table
	}
	t := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return t
}

func (s *sweep[V]) recycle(t *table[V]) {
	clear(t.triples)
	t.origins, t.ends, t.triples, t.all = t.origins[:0], t.ends[:0], t.triples[:0], s.unit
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

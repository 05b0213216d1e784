// Package search compiles any formula by deciding variables one by one.
//
// After each decision the formula falls into components that share no variable,
// and a component that was met before comes from a cache. The trace is a grammar:
// a decision is two rules, a split is a concatenation, and a cached component is
// a nonterminal used again.
package search

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"

	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// ErrOverBudget reports a search that passed Options.MaxWork.
var ErrOverBudget = errors.New("the search passed its budget")

// Options adjust a run.
type Options struct {
	CacheBytes int64
	Threads    int                 // above 1 only for an algebra that threads can share
	MaxWork    int64               // 0 for any amount
	Progress   func(share float64) // may be nil
}

// Result is the outcome of a run.
type Result[V any] struct {
	Value       V
	Satisfiable bool
	Width       int // of the tree decomposition
	Decisions   int64
	Conflicts   int64
}

// The work, in steps of a few nanoseconds, after which more is worth trying.
const (
	pollEvery        = 1 << 14
	startHelpersAt   = 1 << 19
	firstImprovement = 1 << 19
)

// attempt is a way through the problem. Attempts on one network share a cache.
type attempt[V any] struct {
	network *network
	guide   *guide
	cache   *cache[V]
	claims  *claims // nil with one thread
}

// run is what the workers of one search share.
type run[V any] struct {
	Options
	ctx     context.Context
	algebra algebra.Algebra[V]
	latest  atomic.Pointer[attempt[V]]
	shares  []atomic.Uint64 // what each worker has done, as the bits of a float

	finish   sync.Once
	finished atomic.Bool
	value    V
	err      error

	// Only the leading worker uses these.
	planner         planner
	nextImprovement int64
	helpers         sync.WaitGroup
	helping         bool
}

// Run returns the value of a part's models, in the variables of the whole.
func Run[V any](ctx context.Context, part rewrite.Part, a algebra.Algebra[V], options Options) (Result[V], error) {
	clauses, err := Encode(ctx, part)
	if err != nil {
		return Result[V]{}, err
	}
	p, err := prepare(ctx, part, clauses, a.Indifferent)
	if err != nil || p.Unsatisfiable {
		return Result[V]{Value: a.Zero()}, err
	}
	r := newRun(ctx, newCandidate(newLayout(p), 0), a, options)
	leader := &worker[V]{run: r}
	leader.search()
	r.helpers.Wait()
	if r.err != nil {
		return Result[V]{}, r.err
	}
	return Result[V]{a.Mul(a.Word(p.Spoken, nil), r.value), true, leader.guide.tree.Width, leader.solver.Decisions, leader.solver.Conflicts}, nil
}

func newRun[V any](ctx context.Context, first candidate, a algebra.Algebra[V], options Options) *run[V] {
	r := &run[V]{Options: options, ctx: ctx, algebra: a, shares: make([]atomic.Uint64, max(options.Threads, 1)),
		planner: planner{plain: first}, nextImprovement: firstImprovement}
	r.adopt(&r.planner.plain)
	return r
}

// progress takes the workers' shares to overlap as if by chance.
func (r *run[V]) progress() float64 {
	left := 1.0
	for i := range r.shares {
		left *= 1 - math.Float64frombits(r.shares[i].Load())
	}
	return 1 - left
}

func (r *run[V]) adopt(c *candidate) {
	next := &attempt[V]{}
	next.network, next.guide = c.plan()
	if current := r.latest.Load(); current != nil && current.network == next.network {
		next.cache = current.cache
	} else {
		next.cache = newCache(r.CacheBytes, r.algebra)
	}
	if r.Threads > 1 {
		next.claims = new(claims)
	}
	r.latest.Store(next)
}

func (r *run[V]) end(value V, err error) {
	r.finish.Do(func() {
		r.value, r.err = value, err
		r.finished.Store(true)
	})
}

// search starts again from the top whenever there is a better attempt.
func (w *worker[V]) search() {
	w.doubles = []V{w.algebra.Word(nil, nil)}
	for !w.finished.Load() {
		w.attempt, w.stopped, w.done = w.latest.Load(), false, 0
		if w.splitter.network != w.attempt.network {
			w.earlier, w.splitter = w.polled, newSplitter(w.attempt.network)
		}
		w.useSample()
		value, _ := w.branch(w.whole(), true, 1, 0)
		if w.solver.Backtrack(0); !w.stopped {
			w.end(value, nil)
		}
	}
}

func (w *worker[V]) shouldStop() bool {
	if effort := w.effort(); effort-w.polled >= pollEvery && !w.stopped {
		w.shares[w.number].Store(math.Float64bits(w.done))
		if w.polled = effort; w.number == 0 {
			w.lead(effort)
		}
		w.stopped = w.finished.Load() || w.latest.Load() != w.attempt
	}
	return w.stopped
}

// lead does what one worker does for all.
func (w *worker[V]) lead(effort int64) {
	if w.Progress != nil {
		w.Progress(w.progress())
	}
	if err := context.Cause(w.ctx); err != nil {
		w.end(w.algebra.Zero(), err)
	}
	if w.MaxWork > 0 && effort > w.MaxWork {
		w.end(w.algebra.Zero(), ErrOverBudget)
	}
	if effort >= startHelpersAt && w.Threads > 1 && !w.helping {
		w.helping = true
		for number := 1; number < w.Threads; number++ {
			w.helpers.Go((&worker[V]{run: w.run, number: number}).search)
		}
	}
	if effort >= w.nextImprovement {
		w.nextImprovement = 2 * effort
		if better := w.planner.improve(effort, w.guide.tree); better != nil {
			w.adopt(better)
		}
	}
}

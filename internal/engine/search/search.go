// Package search compiles any formula by deciding variables one by one.
//
// After each decision the formula falls into components that share no variable,
// and a component that was met before comes from a cache. The trace is a grammar:
// a decision is two rules, a split is a concatenation, and a cached component is
// a nonterminal used again.
package search

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/memo"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Options adjust a run.
type Options[V any] struct {
	CacheBytes int64
	Crew       *race.Crew // of several threads only for an algebra that they can share
	Meter      race.Meter // is told a forecast that may be far too high, or infinite
	Progress   func(share float64)
	Width      func(int) // if set, is told the width of each decomposition that the search takes up
	Cases      bool      // it may go by cases, which pays where gates are spelled

	// Narrow, if set, tries for the value of a component by other means, within
	// about a budget. It also returns what it spent.
	Narrow func(component *reduce.Problem, budget race.Cost) (value V, spent race.Cost, ok bool)
}

// The work, in steps of a few nanoseconds, after which more is worth trying.
const (
	pollEvery        = 1 << 14
	startHelpersAt   = 1 << 19
	firstImprovement = 1 << 19
	firstDeepening   = 1 << 22

	deepeningPerLiteral = 200
	leastImprovement    = 1.0 / 8 // of the work, for a search that seems nearly done
)

// attempt is a way through the problem. Attempts on one network share a cache.
type attempt[V any] struct {
	network *network
	guide   *guide
	cache   *memo.Cache[V]
	prefix  []Lit   // the user's literals that simplification fixed
	claims  *claims // nil with one thread
}

// run is what the workers of one search share.
type run[V any] struct {
	Options[V]
	workMeter *workMeter
	algebra   algebra.Algebra[V]
	latest    atomic.Pointer[attempt[V]]
	shares    []atomic.Uint64 // what each worker has done, as the bits of a float

	finish   sync.Once
	finished atomic.Bool
	value    V
	err      error

	// Only the leading worker uses these.
	planner planner
	listing *listing // nil until its first turn
	handOver
	nextImprovement int64
	nextDeepening   int64
	helpers         sync.WaitGroup
	helping         bool
}

// Run returns the value of the models of some clauses, which it changes.
func Run[V any](ctx context.Context, p *reduce.Clauses, a algebra.Algebra[V], options Options[V]) (engine.Result[V], error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	work := newWorkMeter(options.Meter, options.Crew, p, stop)
	if err := p.Reduce(ctx, reduce.ForSearch); err != nil || p.Unsatisfiable {
		return engine.Result[V]{Value: a.Zero()}, err
	}
	r := newRun(newPlanner(p, 0), a, options, work)
	leader := &worker[V]{run: r}
	leader.search()
	options.Crew.Idle(r.helpers.Wait)
	if r.err != nil {
		return engine.Result[V]{}, r.err
	}
	return engine.Result[V]{Value: r.value, Satisfiable: true, Width: leader.guide.tree.Width,
		Decisions: leader.solver.Decisions, Conflicts: leader.solver.Conflicts, HandedOver: r.accepted}, nil
}

func newRun[V any](first planner, a algebra.Algebra[V], options Options[V], work *workMeter) *run[V] {
	r := &run[V]{Options: options, workMeter: work, algebra: a, shares: make([]atomic.Uint64, work.crew.Size()),
		planner: first, nextImprovement: eager.After[int64](firstImprovement), nextDeepening: eager.After(max(firstDeepening, deepeningPerLiteral*first.problem.Size()))}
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
	next := &attempt[V]{prefix: r.planner.problem.Fixed}
	next.network, next.guide = c.plan()
	if current := r.latest.Load(); current != nil && current.network == next.network {
		next.cache = current.cache
	} else {
		next.cache = memo.New(r.CacheBytes, len(r.shares), memo.Weigher(r.algebra))
	}
	if len(r.shares) > 1 {
		next.claims = new(claims)
	}
	for i := range r.shares {
		r.shares[i].Store(0)
	}
	if r.workMeter.beginAttempt(); r.Width != nil {
		r.Width(next.guide.tree.Width)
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
	for !w.finished.Load() {
		w.takeUp(w.latest.Load())
		if value := w.fromTheTop(); !w.stopped {
			w.end(value, nil)
		}
	}
}

func (w *worker[V]) takeUp(next *attempt[V]) {
	w.attempt, w.stopped, w.done, w.handedOver = next, false, 0, nil
	if w.splitter.network != next.network {
		w.earlier, w.told, w.splitter = w.polled, 0, newSplitter(next.network)
		w.doubles = []V{w.algebra.Word(nil, nil)}
	}
}

// fromTheTop returns the value of the whole problem, unless the worker has stopped.
func (w *worker[V]) fromTheTop() V {
	w.useSample()
	value, _ := w.branch(w.whole(), true, 1, 0)
	if w.solver.Backtrack(0); w.stopped {
		return value
	}
	return w.algebra.Mul(w.algebra.Word(w.prefix, nil), value)
}

func (w *worker[V]) shouldStop() bool {
	if effort := w.effort(); effort-w.polled >= eager.After[int64](pollEvery) && !w.stopped {
		w.shares[w.number].Store(math.Float64bits(w.done))
		cost := w.cost() - w.told
		if w.polled, w.told = effort, w.told+cost; w.number == 0 {
			w.lead(cost)
		} else if err := w.workMeter.spend(cost); err != nil {
			w.end(w.algebra.Zero(), err)
		}
		w.stopped = w.finished.Load() || w.latest.Load() != w.attempt || w.handedOver != nil
	}
	return w.stopped
}

// lead does what one worker does for all.
func (w *worker[V]) lead(cost race.Cost) {
	w.searched += cost
	effort := w.polled
	share := w.progress()
	w.Progress(share)
	if err := w.workMeter.spendAndForecast(cost, share, w.guide.tree.Cost); err != nil {
		w.end(w.algebra.Zero(), err)
		return
	}
	if effort >= eager.After[int64](startHelpersAt) && !w.helping {
		w.helping = true
		for number := 1; number < len(w.shares); number++ {
			w.helpers.Add(1)
			w.Crew.Go(func() {
				defer w.helpers.Done()
				(&worker[V]{run: w.run, number: number}).search()
			})
		}
	}
	if w.goesByCases() {
		w.nextDeepening, w.nextImprovement = math.MaxInt64, math.MaxInt64
	}
	if effort >= w.nextDeepening && share < 0.5 {
		w.nextDeepening = 8 * effort
		switch better, err := w.planner.deepen(effort/2, w.guide.tree); {
		case err != nil:
			w.end(w.algebra.Zero(), err)
		case better != nil:
			w.adopt(better)
		}
	} else if effort >= w.nextImprovement {
		w.nextImprovement = 2 * effort
		if better := w.planner.improve(int64(float64(effort)*max(1-share, leastImprovement)), w.guide.tree.Cost+math.Log2(1-share)); better != nil {
			w.adopt(better)
		}
		if effort >= eager.After[int64](firstListing) && w.forks < fewModels {
			w.list(int64(float64(effort) * max(1-share, leastImprovement) / 2))
		}
	}
	if w.Narrow != nil && !w.finished.Load() {
		w.offer()
	}
}

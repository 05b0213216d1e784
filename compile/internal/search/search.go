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
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cfsat/cfsat/compile/internal/decompose"
	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/internal/algebra"
	"github.com/cfsat/cfsat/internal/rewrite"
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

// run is what the workers of one search share.
type run[V any] struct {
	Options
	ctx     context.Context
	algebra algebra.Algebra[V]
	cache   *cache[V]
	claims  *claims
	latest  atomic.Pointer[guide]

	graph           *decompose.Graph
	nextImprovement int64
	helpers         sync.WaitGroup
	helping         bool
	finish          sync.Once
	finished        atomic.Bool
	value           V
	err             error
}

// Run returns the value of a part's models, in the variables of the whole.
func Run[V any](ctx context.Context, part rewrite.Part, a algebra.Algebra[V], options Options) (Result[V], error) {
	t0 := time.Now()
	clauses, err := Encode(ctx, part)
	if err != nil {
		return Result[V]{}, err
	}
	p, err := prepare(ctx, part, clauses, a.Indifferent)
	if err != nil || p.Unsatisfiable {
		return Result[V]{Value: a.Zero()}, err
	}
	t1 := time.Now()
	weigh := func(V) int { return 0 }
	if sized, ok := a.(interface{ Bytes(V) int }); ok {
		weigh = sized.Bytes
	}
	n := newNetwork(p)
	r := &run[V]{Options: options, ctx: ctx, algebra: a, cache: newCache(options.CacheBytes, weigh), graph: n.graph(), nextImprovement: firstImprovement}
	r.latest.Store(newGuide(n, r.graph.Improve(0)))
	if simplify.Tune("V", 0) > 0 {
		g := 0
		for _, k := range n.kinds {
			if k == defined {
				g++
			}
		}
		fmt.Fprintf(os.Stderr, "[n=%d m=%d cons=%d gates=%d w=%d cost=%.1f prep=%v td=%v] ", len(p.Variables), len(p.Clauses), len(n.constraints), g, r.latest.Load().tree.Width, r.latest.Load().tree.Cost, t1.Sub(t0).Round(time.Millisecond), time.Since(t1).Round(time.Millisecond))
	}
	if options.Threads > 1 {
		r.claims = new(claims)
	}
	leader := r.newWorker(n)
	leader.leads = true
	leader.search()
	r.helpers.Wait()
	if simplify.Tune("V", 0) > 0 {
		fmt.Fprintf(os.Stderr, "[w=%d dec=%d confl=%d work=%dM visits=%dM done=%.2g] ", leader.guide.tree.Width, leader.solver.Decisions, leader.solver.Conflicts, leader.work>>20, leader.solver.Visits>>20, leader.done)
	}
	if r.err != nil {
		return Result[V]{}, r.err
	}
	return Result[V]{a.Mul(a.Word(p.Spoken, nil), r.value), true, leader.guide.tree.Width, leader.solver.Decisions, leader.solver.Conflicts}, nil
}

func (r *run[V]) newWorker(n *network) *worker[V] {
	return &worker[V]{splitter: newSplitter(n), run: r, doubles: []V{r.algebra.Word(nil, nil)}}
}

func (r *run[V]) end(value V, err error) {
	r.finish.Do(func() {
		r.value, r.err = value, err
		r.finished.Store(true)
	})
}

// search starts again from the top whenever there is a better guide. The cache keeps what was done.
func (w *worker[V]) search() {
	whole := w.whole()
	for !w.finished.Load() {
		w.guide, w.stopped, w.done = w.latest.Load(), false, 0
		w.useSample()
		value, _ := w.branch(whole, true, 1, 0)
		if w.solver.Backtrack(0); !w.stopped {
			w.end(value, nil)
		}
	}
}

func (w *worker[V]) shouldStop() bool {
	if effort := w.effort(); effort-w.polled >= pollEvery && !w.stopped {
		if w.polled = effort; w.leads {
			w.lead(effort)
		}
		w.stopped = w.finished.Load() || w.latest.Load() != w.guide
	}
	return w.stopped
}

// lead does what one worker does for all.
func (w *worker[V]) lead(effort int64) {
	if w.Progress != nil {
		w.Progress(w.done)
	}
	if err := context.Cause(w.ctx); err != nil {
		w.end(w.algebra.Zero(), err)
	}
	if w.MaxWork > 0 && effort > w.MaxWork {
		w.end(w.algebra.Zero(), ErrOverBudget)
	}
	if effort >= startHelpersAt && w.Threads > 1 && !w.helping {
		w.helping = true
		for range w.Threads - 1 {
			w.helpers.Go(func() { w.newWorker(w.network).search() })
		}
	}
	if effort >= w.nextImprovement {
		w.nextImprovement = 2 * effort
		if tree := w.graph.Improve(effort * int64(simplify.Tune("IMP", 100)) / 100); tree.Cost < w.guide.tree.Cost-1 {
			w.latest.Store(newGuide(w.network, tree))
		}
	}
}

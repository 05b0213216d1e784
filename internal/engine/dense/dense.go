// Package dense counts the models of small formulas whose variables all meet:
// puzzles, colourings, random clauses.
//
// No decomposition helps there and learned clauses hardly do, so what matters is
// the cost of a decision. The whole state of this search is a few machine words.
package dense

import (
	"context"
	"fmt"
	"math"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/memo"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Options adjust a run.
type Options struct {
	CacheBytes int64
	Threads    int        // above 1 only for an algebra that threads can share
	Meter      race.Meter // all threads wait for it
}

const (
	stepNanoseconds = 7
	reportEvery     = 1 << 17 // steps
)

// run is what the workers of one search share.
type run[V any] struct {
	algebra  algebra.Algebra[V]
	cache    *memo.Cache[tally[V]]
	numbers  []V                 // 0, 1, 2, ...
	weights  []V                 // of each value
	renaming algebra.Renaming[V] // nil if the algebra is none

	idle    chan *worker[V]
	cores   chan struct{} // a worker takes one to run
	reports chan report
	stops   chan bool // the answers to reports
}

// report is what a worker did since its last one.
type report struct {
	steps, decisions int64
	share            float64
}

// Run returns the value of a problem's models, or formula.ErrTooLarge. It changes
// the problem, which should not be simplified: that hides how choices were encoded.
func Run[V any](ctx context.Context, p *reduce.Clauses, a algebra.Algebra[V], options Options) (engine.Result[V], error) {
	if err := p.Reduce(ctx, reduce.ForDense); err != nil || p.Unsatisfiable {
		return engine.Result[V]{Value: a.Zero()}, err
	}
	b := layOut(p)
	if b == nil {
		return engine.Result[V]{}, fmt.Errorf("the formula is %w for a dense search", formula.ErrTooLarge)
	}
	r := newRun(b, a, options)
	var whole tally[V]
	go func() {
		defer close(r.reports)
		w := r.newWorker(b)
		if whole.value = a.Zero(); w.begin() {
			whole = w.rest(0, 1)
		}
		w.report()
	}()
	decisions, err := r.supervise(options.Meter)
	if err != nil {
		return engine.Result[V]{}, err
	}
	return engine.Result[V]{Value: a.Mul(a.Word(p.Fixed, nil), whole.value), Satisfiable: whole.satisfiable, Decisions: decisions}, nil
}

func newRun[V any](b *board, a algebra.Algebra[V], options Options) *run[V] {
	weigh, threads := memo.Weigher(a), max(options.Threads, 1)
	r := &run[V]{
		algebra: a, numbers: []V{a.Zero()},
		cache: memo.New(options.CacheBytes, func(t tally[V]) int { return weigh(t.value) }),
		idle:  make(chan *worker[V], threads), cores: make(chan struct{}, threads),
		reports: make(chan report), stops: make(chan bool),
	}
	for n := range maxSlots {
		r.numbers = append(r.numbers, a.Add(r.numbers[n], a.Word(nil, nil)))
	}
	if r.renaming, _ = a.(algebra.Renaming[V]); r.renaming != nil {
		b.forgetNames()
	}
	for _, literals := range b.literals {
		if r.renaming != nil {
			r.weights = append(r.weights, r.renaming.Letter(literals))
		} else {
			r.weights = append(r.weights, a.Word(literals, nil))
		}
	}
	for range threads - 1 {
		r.cores <- struct{}{}
	}
	return r
}

// supervise answers reports until the last worker is done.
func (r *run[V]) supervise(meter race.Meter) (decisions int64, err error) {
	var work, share float64
	for next := range r.reports {
		done := stepNanoseconds * float64(next.steps)
		work, share, decisions = work+done, share+next.share, decisions+next.decisions
		if left := math.Inf(1); err == nil {
			if share > 0 {
				left = work * max(0, 1-share) / share
			}
			err = meter(done, left)
		}
		r.stops <- err != nil
	}
	return decisions, err
}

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
	Crew       *race.Crew // of several threads only for an algebra that they can share
	Meter      race.Meter
}

const (
	stepCost     = 3 // as BenchmarkCountedWork in package plan checks
	smallNumbers = maxSlots + 1
	reportEvery  = 1 << 17 // steps
)

// run is what the workers of one search share.
type run[V any] struct {
	algebra  algebra.Algebra[V]
	cache    *memo.Cache[tally[V]]
	numbers  []V                 // 0, 1, 2, ...
	weights  []V                 // of each value
	renaming algebra.Renaming[V] // nil if the algebra is none

	crew *race.Crew
	idle chan *worker[V]

	// Only a report changes these.
	meter race.Meter
	total report
	err   error
}

// report is what workers have done.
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
	w := r.newWorker(b)
	whole := w.none()
	if w.begin() {
		whole = w.rest(0, 1)
	}
	if w.report(); r.err != nil {
		return engine.Result[V]{}, r.err
	}
	return engine.Result[V]{Value: a.Mul(a.Word(p.Fixed, nil), whole.value), Satisfiable: whole.satisfiable, Decisions: r.total.decisions}, nil
}

func newRun[V any](b *board, a algebra.Algebra[V], options Options) *run[V] {
	weigh, threads := memo.Weigher(a), options.Crew.Size()
	r := &run[V]{
		algebra: a, numbers: []V{a.Zero()},
		cache: memo.New(options.CacheBytes, threads, func(t tally[V]) int { return weigh(t.value) }),
		crew:  options.Crew, idle: make(chan *worker[V], threads), meter: options.Meter,
	}
	for n := range smallNumbers {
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
	return r
}

// tell passes a worker's news on to the meter.
func (r *run[V]) tell(news report) error {
	r.total = report{r.total.steps + news.steps, r.total.decisions + news.decisions, r.total.share + news.share}
	if left := math.Inf(1); r.err == nil {
		if share := r.total.share; share > 0 {
			left = r.total.cost() * max(0, 1-share) / share
		}
		r.err = r.meter(news.cost(), left)
	}
	return r.err
}

func (r report) cost() race.Cost { return stepCost * race.Cost(r.steps) }

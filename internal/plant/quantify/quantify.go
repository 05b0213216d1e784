// Package quantify follows a top event's probability as those of its events vary:
// over their distributions, and over the mission time. It compiles nothing again.
package quantify

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/batch"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
)

// Top is a compiled top event.
type Top struct {
	Program *batch.Program
	// Weights has that of each variable, or nil for one that the top event does not mention. All are drawn,
	// also those that the program does not read, so that a seed gives the same trials under every engine.
	Weights []*stochastic.Expr
	Threads int
}

// Varies reports whether some weight does so in that way.
func (t Top) Varies(how stochastic.Variation) bool {
	return slices.ContainsFunc(t.Weights, func(e *stochastic.Expr) bool { return e != nil && e.Varies&how != 0 })
}

// evaluator works out the top event in any number of cases, and keeps its threads' memory between calls.
type evaluator struct {
	Top
	weights *stochastic.Program
	workers []*worker
}

type worker struct {
	*stochastic.Run
	*batch.Batch
	err    error
	failed int // the case that has err
}

func (t Top) evaluator(varying stochastic.Variation) *evaluator {
	weights, unused := slices.Clone(t.Weights), stochastic.Whole(0)
	for v := range weights {
		weights[v] = cmp.Or(weights[v], unused)
	}
	return &evaluator{Top: t, weights: stochastic.NewProgram(varying, weights)}
}

// evaluate returns the top event's probability in each of n cases, for which prepare sets the weights.
func (e *evaluator) evaluate(ctx context.Context, n int, prepare func(r *stochastic.Run, i int) error) ([]float64, error) {
	for len(e.workers) < max(min(e.Threads, (n+batch.Width-1)/batch.Width), 1) {
		e.workers = append(e.workers, &worker{Run: e.weights.NewRun(), Batch: e.Program.NewBatch()})
	}
	values := make([]float64, n)
	var claimed atomic.Int64
	var threads sync.WaitGroup
	for _, w := range e.workers {
		threads.Go(func() {
			for w.failed = n; ctx.Err() == nil; {
				first := int(claimed.Add(batch.Width) - batch.Width)
				if first >= n {
					return
				}
				if w.fill(values[first:min(first+batch.Width, n)], first, e.Program.Inputs, prepare); w.err != nil {
					claimed.Store(int64(n))
				}
			}
		})
	}
	threads.Wait()
	earliest := slices.MinFunc(e.workers, func(a, b *worker) int { return cmp.Compare(a.failed, b.failed) }) // the same on any number of threads
	return values, cmp.Or(context.Cause(ctx), earliest.err)
}

func (w *worker) fill(values []float64, first int, inputs []formula.Var, prepare func(*stochastic.Run, int) error) {
	for column := range values {
		if w.err = prepare(w.Run, first+column); w.err != nil {
			w.failed = first + column
			return
		}
		for i, v := range inputs {
			w.Input(i)[column] = w.Value(int(v))
		}
	}
	weights := w.Weigh()
	copy(values, weights[:])
}

// clipped returns how many probabilities have come out below 0 or above 1.
func (e *evaluator) clipped() (total int) {
	for _, w := range e.workers {
		total += w.Clipped
	}
	return total
}

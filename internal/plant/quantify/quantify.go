// Package quantify follows a top event's probability as those of its events vary:
// over their distributions, and over the mission time. It compiles nothing again.
package quantify

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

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
	failed int // the first case of the batch that has err
}

func (t Top) evaluator(varying stochastic.Variation) *evaluator {
	weights, unused := slices.Clone(t.Weights), stochastic.Whole(0)
	for v := range weights {
		weights[v] = cmp.Or(weights[v], unused)
	}
	return &evaluator{Top: t, weights: stochastic.NewProgram(varying, weights)}
}

// evaluate returns the top event's probability in each of n cases, for which prepare sets the weights, a batch at a time.
func (e *evaluator) evaluate(ctx context.Context, n int, prepare func(r *stochastic.Run, first, end int) error) ([]float64, error) {
	for len(e.workers) < max(min(e.Threads, (n+batch.Width-1)/batch.Width), 1) {
		e.workers = append(e.workers, &worker{Run: e.weights.NewRun(batch.Width), Batch: e.Program.NewBatch()})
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
				end := min(first+batch.Width, n)
				if w.err = prepare(w.Run, first, end); w.err != nil {
					w.failed = first
					claimed.Store(int64(n))
					return
				}
				for i, v := range e.Program.Inputs {
					copy(w.Input(i)[:], w.Values(int(v)))
				}
				weights := w.Weigh()
				copy(values[first:end], weights[:])
			}
		})
	}
	threads.Wait()
	earliest := slices.MinFunc(e.workers, func(a, b *worker) int { return cmp.Compare(a.failed, b.failed) }) // the same on any number of threads
	return values, cmp.Or(context.Cause(ctx), earliest.err)
}

// clipped returns how many probabilities have come out below 0 or above 1.
func (e *evaluator) clipped() (total int) {
	for _, w := range e.workers {
		total += w.Clipped
	}
	return total
}

// Package counting answers how many models a question has, or what they weigh: exactly, within bounds, or as an estimate.
package counting

import (
	"cmp"
	"context"
	"math/big"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
)

// Count answers the questions of one input: its only one, a circuit's outputs,
// or a text's formulas. Weights are rounded unless exact is set.
func Count(ctx context.Context, questions []query.Question, exact bool) ([]Total, error) {
	if len(questions) > 1 && questions[0].Input == questions[1].Input && !questions[0].Keeps() {
		return countTogether(ctx, questions, exact)
	}
	return answerApart(ctx, questions, 1, func(ctx context.Context, _ int, q query.Question) (Total, error) { return count(ctx, q, exact) })
}

// The tolerance that ApproxMC has made usual.
const (
	DefaultEpsilon = 0.8
	DefaultDelta   = 0.2
)

// Estimate is Count within a tolerance. A total that is not exact says so.
func Estimate(ctx context.Context, questions []query.Question, tolerance compile.Tolerance) ([]Total, error) {
	return answerApart(ctx, questions, 1, func(ctx context.Context, _ int, q query.Question) (Total, error) { return estimate(ctx, q, tolerance) })
}

// answerApart shares the threads and the memory out among questions, of which at least some run at a time.
func answerApart(ctx context.Context, questions []query.Question, atATime int, answer func(context.Context, int, query.Question) (Total, error)) ([]Total, error) {
	switch len(questions) {
	case 0:
		return nil, nil
	case 1:
		total, err := answer(ctx, 0, questions[0])
		return []Total{total}, err
	}
	totals := make([]Total, len(questions))
	workers, progress := min(max(questions[0].Compiling.Threads, atATime), len(questions)), questions[0].Compiling.Progress
	if questions[0].Keeps() { // they share a cache
		workers = 1
	}
	var started, finished atomic.Int64
	group, shared := errgroup.WithContext(ctx)
	work := func() (err error) {
		for i := int(started.Add(1)) - 1; i < len(questions) && err == nil; i = int(started.Add(1)) - 1 {
			q := questions[i]
			q.Compiling.CacheBytes, q.Compiling.Progress = q.Compiling.CacheBytes/int64(workers), nil
			if totals[i], err = answer(shared, i, q); progress != nil {
				progress(float64(finished.Add(1)) / float64(len(questions)))
			}
		}
		return err
	}
	for range workers {
		group.Go(func() error { return query.Guard(work) })
	}
	return totals, cmp.Or(group.Wait(), context.Cause(ctx))
}

// begin returns a total without its value, which learns from the question's parts whether there is a model.
func begin(q *query.Question) *Total {
	t := &Total{Name: q.Name(), vars: q.Vars(), satisfiable: true}
	q.Compiling.Report = func(part compile.Part) {
		if t.satisfiable = part.Satisfiable; q.Input.Options.Part != nil {
			q.Input.Options.Part(part)
		}
	}
	return t
}

func estimate(ctx context.Context, q query.Question, tolerance compile.Tolerance) (Total, error) {
	if q.HasGrammar() {
		return count(ctx, q, false)
	}
	f, err := q.Formula()
	if err != nil {
		return Total{}, err
	}
	t := begin(&q)
	value, exact, err := compile.Estimate(ctx, f, tolerance, q.Compiling)
	if err != nil {
		return Total{}, q.Explain(err)
	}
	if t.rounded = value; !t.vars.Weighted() {
		t.exact, _ = value.Rat(nil)
	}
	if !exact {
		t.Tolerance = &tolerance
	}
	return t.multiplied(), nil
}

func count(ctx context.Context, q query.Question, exact bool) (Total, error) {
	if q.Keeps() || q.HasGrammar() {
		words, err := q.Words(ctx)
		if err != nil {
			return Total{}, err
		}
		t := TotalOf(words, exact)
		t.Name = q.Name()
		return t, nil
	}
	f, err := q.Formula()
	if err != nil {
		return Total{}, err
	}
	t := begin(&q)
	var models *big.Int
	switch weighted := t.vars.Weighted(); {
	case !weighted:
		models, err = compile.Count(ctx, f, q.Compiling)
	case exact:
		t.exact, err = compile.ExactWeight(ctx, f, q.Compiling)
	default:
		t.rounded, err = compile.Weight(ctx, f, q.Compiling)
	}
	if models != nil {
		t.exact = new(big.Rat).SetInt(models)
	}
	if err != nil {
		return Total{}, q.Explain(err)
	}
	return t.multiplied(), nil
}

// Split cuts a count into at most n, as compile.Split does. The formula keeps the multiplier.
func Split(ctx context.Context, q query.Question, n int) (f *formula.Formula, cubes [][]formula.Lit, err error) {
	if f, err = q.Formula(); err == nil {
		f, cubes, err = compile.Split(ctx, f, n, q.Compiling)
	}
	if err != nil {
		return nil, nil, q.Explain(err)
	}
	return f.WithVars(f.Vars().WithMultiplier(q.Vars().Multiplier())), cubes, nil
}

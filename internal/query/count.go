package query

import (
	"cmp"
	"context"
	"math/big"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
)

// Count answers the questions of one input: its only one, a circuit's outputs,
// or a text's formulas. Weights are rounded unless exact is set.
func Count(ctx context.Context, questions []Question, exact bool) ([]Total, error) {
	switch len(questions) {
	case 0:
		return nil, nil
	case 1:
		total, err := questions[0].count(ctx, exact)
		return []Total{total}, err
	}
	if questions[0].circuit != nil {
		return countTogether(ctx, questions, exact)
	}
	return countApart(ctx, questions, exact)
}

// countApart shares the threads and the memory out among several questions.
func countApart(ctx context.Context, questions []Question, exact bool) ([]Total, error) {
	totals := make([]Total, len(questions))
	workers, progress := min(questions[0].options.Threads, len(questions)), questions[0].options.Progress
	var started, finished atomic.Int64
	group, shared := errgroup.WithContext(ctx)
	work := func() (err error) {
		for i := int(started.Add(1)) - 1; i < len(questions) && err == nil; i = int(started.Add(1)) - 1 {
			q := questions[i]
			q.options.CacheBytes, q.options.Progress = q.options.CacheBytes/int64(workers), nil
			if totals[i], err = q.count(shared, exact); progress != nil {
				progress(float64(finished.Add(1)) / float64(len(questions)))
			}
		}
		return err
	}
	for range workers {
		group.Go(func() error { return Guard(work) })
	}
	return totals, cmp.Or(group.Wait(), context.Cause(ctx))
}

func (q Question) count(ctx context.Context, exact bool) (t Total, err error) {
	t = Total{Name: q.name, vars: q.vars(), satisfiable: q.stored == nil || !q.stored.Empty()}
	q.options.Report = func(part compile.Part) {
		if t.satisfiable = part.Satisfiable; q.listener.Part != nil {
			q.listener.Part(part)
		}
	}
	var models *big.Int
	switch weighted := t.vars.Weighted(); {
	case !weighted && q.stored != nil:
		models = count.Models(q.stored)
	case !weighted:
		models, err = compile.Count(ctx, q.formula, q.options)
	case exact && q.stored != nil:
		t.exact = count.ExactWeight(q.stored)
	case exact:
		t.exact, err = compile.ExactWeight(ctx, q.formula, q.options)
	case q.stored != nil:
		t.rounded = count.Weight(q.stored)
	default:
		t.rounded, err = compile.Weight(ctx, q.formula, q.options)
	}
	if models != nil {
		t.exact = new(big.Rat).SetInt(models)
	}
	if err != nil {
		return Total{}, q.explain(err)
	}
	return t.multiplied(), nil
}

package query

import (
	"cmp"
	"context"
	"math/big"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Count answers the questions of one input: its only one, a circuit's outputs,
// or a text's formulas. Weights are rounded unless exact is set.
func Count(ctx context.Context, questions []Question, exact bool) ([]Total, error) {
	if len(questions) > 1 && questions[0].circuit != nil {
		return countTogether(ctx, questions, exact)
	}
	return answerApart(ctx, questions, 1, func(ctx context.Context, _ int, q Question) (Total, error) { return q.count(ctx, exact) })
}

// The tolerance that ApproxMC has made usual.
const (
	DefaultEpsilon = 0.8
	DefaultDelta   = 0.2
)

// Estimate is Count within a tolerance. A total that is not exact says so.
func Estimate(ctx context.Context, questions []Question, tolerance compile.Tolerance) ([]Total, error) {
	return answerApart(ctx, questions, 1, func(ctx context.Context, _ int, q Question) (Total, error) { return q.estimate(ctx, tolerance) })
}

// answerApart shares the threads and the memory out among questions, of which at least some run at a time.
func answerApart(ctx context.Context, questions []Question, atATime int, answer func(context.Context, int, Question) (Total, error)) ([]Total, error) {
	switch len(questions) {
	case 0:
		return nil, nil
	case 1:
		total, err := answer(ctx, 0, questions[0])
		return []Total{total}, err
	}
	totals := make([]Total, len(questions))
	workers, progress := min(max(questions[0].options.Threads, atATime), len(questions)), questions[0].options.Progress
	var started, finished atomic.Int64
	group, shared := errgroup.WithContext(ctx)
	work := func() (err error) {
		for i := int(started.Add(1)) - 1; i < len(questions) && err == nil; i = int(started.Add(1)) - 1 {
			q := questions[i]
			q.options.CacheBytes, q.options.Progress = q.options.CacheBytes/int64(workers), nil
			if totals[i], err = answer(shared, i, q); progress != nil {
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

// begin returns a total without its value, which learns from the question's parts whether there is a model.
func (q *Question) begin() *Total {
	t := &Total{Name: q.name, vars: q.vars(), satisfiable: true}
	q.options.Report = func(part compile.Part) {
		if t.satisfiable = part.Satisfiable; q.listener.Part != nil {
			q.listener.Part(part)
		}
	}
	return t
}

func (q Question) estimate(ctx context.Context, tolerance compile.Tolerance) (Total, error) {
	if q.stored != nil {
		return q.count(ctx, false)
	}
	t := q.begin()
	value, exact, err := compile.Estimate(ctx, q.formula, tolerance, q.options)
	if err != nil {
		return Total{}, q.explain(err)
	}
	if t.rounded = value; !t.vars.Weighted() {
		t.exact, _ = value.Rat(nil)
	}
	if !exact {
		t.Tolerance = &tolerance
	}
	return t.multiplied(), nil
}

func (q Question) count(ctx context.Context, exact bool) (_ Total, err error) {
	if q.stored != nil {
		return view{name: q.name, set: (*rules.Set)(q.stored)}.total(exact), nil
	}
	t := q.begin()
	var models *big.Int
	switch weighted := t.vars.Weighted(); {
	case !weighted:
		models, err = compile.Count(ctx, q.formula, q.options)
	case exact:
		t.exact, err = compile.ExactWeight(ctx, q.formula, q.options)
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

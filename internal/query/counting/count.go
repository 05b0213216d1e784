// Package counting answers how many models a question has, or what they weigh: exactly, within bounds, or as an estimate.
package counting

import (
	"cmp"
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
)

// Count answers the questions of one input: its only one, a circuit's outputs,
// or a text's formulas. Weights are rounded unless exact is set.
func Count(ctx context.Context, questions []query.Question, exact bool) ([]Total, error) {
	return count(ctx, questions, exact, func(int, Total) {})
}

// count also tells of each total as soon as it is known, and again if it learns more of it.
func count(ctx context.Context, questions []query.Question, exact bool, tell func(int, Total)) ([]Total, error) {
	if len(questions) > 1 && questions[0].Input == questions[1].Input && !questions[0].Keeps() {
		return compileAndCount(ctx, questions, exact, tell)
	}
	return countApart(ctx, questions, 1, exact, tell)
}

func countApart(ctx context.Context, questions []query.Question, atATime int, exact bool, tell func(int, Total)) ([]Total, error) {
	return answerApart(ctx, questions, atATime, func(ctx context.Context, i int, q query.Question) (Total, error) {
		total, err := countOne(ctx, q, exact)
		if err == nil {
			tell(i, total)
		}
		return total, err
	})
}

// The tolerance that ApproxMC has made usual.
const (
	DefaultEpsilon = 0.8
	DefaultDelta   = 0.2
)

// Estimate is Count within a tolerance. A total that is not exact says so.
func Estimate(ctx context.Context, questions []query.Question, tolerance plan.Tolerance) ([]Total, error) {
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

func estimate(ctx context.Context, q query.Question, tolerance plan.Tolerance) (Total, error) {
	if q.HasGrammar() {
		return countOne(ctx, q, false)
	}
	f, err := q.Formula()
	if err != nil {
		return Total{}, err
	}
	t := Total{Name: q.Name(), vars: q.Vars(), satisfiable: true}
	q.Compiling.Report = reporting(q, func(part plan.Part) { t.satisfiable = part.Satisfiable })
	value, exact, err := plan.Estimate(ctx, f, tolerance, q.Compiling)
	if err != nil {
		return Total{}, q.Explain(err)
	}
	if t.Rounded = value; !t.vars.Weighted() {
		t.Exact, _ = value.Rat(nil)
	}
	if !exact {
		t.Tolerance = &tolerance
	}
	return t.multiplied(), nil
}

func countOne(ctx context.Context, q query.Question, exact bool) (Total, error) {
	g, err := q.AtHand(ctx, plan.Worth{})
	if err != nil {
		return Total{}, err
	} else if g == nil {
		totals, err := compileAndCount(ctx, []query.Question{q}, exact, func(int, Total) {})
		return totals[0], err
	}
	return TotalOf(ctx, q, g.Padded(), exact)
}

// compileAndCount keeps no grammar. Several questions must be the outputs of one circuit, and share their work.
func compileAndCount(ctx context.Context, questions []query.Question, exact bool, tell func(int, Total)) (totals []Total, err error) {
	q := questions[0]
	m, totals := Models{Options: q.Compiling, Imaginary: q.Imaginary()}, make([]Total, len(questions))
	for i, output := range questions {
		if m.Formula, err = output.Formula(); err != nil {
			return totals, err
		}
		if totals[i] = (Total{Name: output.Name(), vars: q.Vars(), satisfiable: true}); len(questions) > 1 {
			m.Outputs, m.Formula = append(m.Outputs, m.Formula.Root()), q.Input.Doc.Formula.WithVars(q.Vars())
		}
	}
	m.Options.Report = reporting(q, func(part plan.Part) {
		if t := &totals[part.Output]; !part.Satisfiable {
			if t.satisfiable = false; t.Value != (Value{}) { // an output's parts follow its value
				tell(part.Output, *t)
			}
		}
	})
	return totals, q.Explain(m.Evaluate(ctx, q.Vars(), exact, func(i int, value Value) {
		totals[i].Value = value
		totals[i] = totals[i].multiplied()
		tell(i, totals[i])
	}))
}

// reporting hears of a question's parts, which say whether there is a model, before its listener does.
func reporting(q query.Question, hear func(plan.Part)) func(plan.Part) {
	return func(part plan.Part) {
		if hear(part); q.Compiling.Report != nil {
			q.Compiling.Report(part)
		}
	}
}

// Split cuts a count into at most n, as plan.Split does. The formula keeps the multiplier.
func Split(ctx context.Context, q query.Question, n int) (f *formula.Formula, cubes [][]formula.Lit, err error) {
	if f, err = q.AllowingComplex().Formula(); err == nil {
		if q.Imaginary() != nil {
			f = withLikeWeights(f, algebra.NewComplex(q.Vars(), q.Imaginary()))
		}
		f, cubes, err = plan.Split(ctx, f, n, q.Compiling)
	}
	if err != nil {
		return nil, nil, q.Explain(err)
	}
	return f.WithVars(f.Vars().WithWeights(q.Vars().Weights()).WithMultiplier(q.Vars().Multiplier())), cubes, nil
}

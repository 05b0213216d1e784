package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
)

type countCommand struct {
	questionFlags
	totalFlags
	Each bool `help:"Count each formula of a text file on its own, a line for each."`
}

func (*countCommand) Help() string {
	return `Prints the number of models, or their total weight if the input has weights. A circuit gets a line for each output.

Examples:

	cfsat count -e '(a | b) & (b -> c)'
	cfsat count model.dimacs --assume 'gps,-radio'
	cfsat count tree.xml --exact
	cfsat count --each rules.txt`
}

func (c *countCommand) Run(e *env) error {
	asJSON := e.format(c.To) == "json"
	questions, err := c.gather(e)
	if err != nil {
		return err
	}
	if c.To == "mcc" && (len(questions) > 1 || e.JSON) {
		return errors.New("--to mcc reports one count, and not as JSON; for a circuit, choose an output with --signal")
	}
	totals, err := c.countAll(e, questions)
	if err != nil {
		return err
	}
	if len(totals) == 1 {
		return c.write(e, totals[0])
	}
	if asJSON && !c.Each {
		outputs := make([]jsonTotal, len(totals))
		for i, t := range totals {
			outputs[i] = c.asJSON(t)
			outputs[i].Name = questions[i].name
		}
		return writeJSON(e, map[string][]jsonTotal{"outputs": outputs})
	}
	var lines bytes.Buffer
	for i, t := range totals {
		switch {
		case asJSON:
			if err := writeJSON(e, c.asJSON(t)); err != nil {
				return err
			}
		case c.Each:
			fmt.Fprintln(&lines, c.text(t))
		default:
			fmt.Fprintf(&lines, "%s\t%s\n", inColumn(questions[i].name), c.text(t))
		}
	}
	_, err = lines.WriteTo(e.out)
	return err
}

func (c *countCommand) gather(e *env) ([]question, error) {
	if c.Each {
		return c.eachQuestion(e)
	}
	in, err := c.read(e)
	if err != nil {
		return nil, err
	}
	return c.questions(e, in)
}

// countAll shares the threads and the memory out among several questions.
func (c *countCommand) countAll(e *env, questions []question) ([]total, error) {
	totals := make([]total, len(questions))
	workers := min(e.Threads, len(questions))
	var started, finished atomic.Int64
	group, ctx := errgroup.WithContext(e.ctx)
	work := func() (err error) {
		for i := int(started.Add(1)) - 1; i < len(questions) && err == nil; i = int(started.Add(1)) - 1 {
			q := questions[i]
			if q.options.CacheBytes /= int64(workers); len(questions) > 1 {
				q.options.Progress = nil
			}
			totals[i], err = c.count(ctx, q)
			err = q.explain(err)
			e.progress.set(float64(finished.Add(1)) / float64(len(questions)))
		}
		return err
	}
	for range workers - 1 {
		group.Go(func() error { return <-start(work) })
	}
	if err := work(); err != nil && ctx.Err() == nil {
		return nil, err
	}
	return totals, cmp.Or(group.Wait(), context.Cause(e.ctx))
}

func (c *countCommand) count(ctx context.Context, q question) (t total, err error) {
	t = total{vars: q.vars(), satisfiable: q.stored == nil || !q.stored.Empty()}
	report := q.options.Report
	q.options.Report = func(part compile.Part) {
		t.satisfiable = part.Satisfiable
		report(part)
	}
	var models *big.Int
	switch weighted, exact := t.vars.Weighted(), c.Exact || c.To == "mcc"; {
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
	return t, err
}

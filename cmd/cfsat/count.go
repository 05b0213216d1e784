package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/query/proof"
)

type countCommand struct {
	questionFlags
	totalFlags
	Each bool `help:"Count each formula of a text file on its own, a line for each."`

	Bounds  bool     `xor:"answer" help:"Print a proven lower and upper bound: the count twice if it finishes, else what is known at --timeout."`
	Approx  bool     `xor:"answer" help:"Print an estimate with a guarantee, or the count if that comes sooner."`
	Proof   filePath `xor:"answer" placeholder:"FILE" help:"Write a CPOG proof of the count of a DIMACS input, for a checker to verify."`
	Epsilon *float64 `placeholder:"0.8" help:"The estimate is within a factor of 1 + this."`
	Delta   *float64 `placeholder:"0.2" help:"The chance that it is not."`
	Seed    *uint64  `placeholder:"1" help:"The seed of the estimate."`
}

// totalFlags say how to print a count.
type totalFlags struct {
	Decimal bool   `xor:"notation" help:"With --to mcc, print a weighted count with 17 digits, and not as a fraction."`
	Exact   bool   `xor:"notation" help:"Print a weighted count as a fraction."`
	To      string `enum:"text,json,mcc" default:"text" help:"The output's format: text, json, or mcc for the lines of the model counting competition."`
}

func (f totalFlags) needExact() bool { return f.Exact || f.To == "mcc" && !f.Decimal }

func (f totalFlags) write(w io.Writer, e *env, totals ...counting.Total) error {
	if e.form(f.To) == "mcc" {
		_, err := io.WriteString(w, totals[0].CompetitionLines(f.Decimal))
		return err
	}
	return counting.WriteTotals(w, totals, e.form(f.To), f.Exact)
}

func (*countCommand) Help() string {
	return `Prints the number of models, or their total weight if the input has weights. A circuit gets a line for each output.

Examples:

	cfsat count -e '(a | b) & (b -> c)'
	cfsat count model.dimacs --assume 'gps,-radio'
	cfsat count tree.xml --exact
	cfsat count --each rules.txt
	cfsat count hard.cnf --bounds --timeout 1m
	cfsat count hard.cnf --approx --epsilon 0.5
	cfsat count model.cnf --proof model.cpog`
}

var errMCC = errors.New("--to mcc reports one count, and not as JSON; for a circuit, choose an output with --signal")

func (c *countCommand) Run(e *env) error {
	switch {
	case !c.Approx && (c.Epsilon != nil || c.Delta != nil || c.Seed != nil):
		return errors.New("--epsilon, --delta and --seed go with --approx")
	case c.Approx && c.Exact:
		return errors.New("an estimate has no exact fraction; leave out --exact or --approx")
	case c.Bounds && c.To == "mcc":
		return errors.New("--to mcc has no lines for --bounds")
	case c.To == "mcc" && e.JSON:
		return errMCC
	case c.Proof != "":
		return c.prove(e)
	}
	if e.splittable.Store(true); c.To == "mcc" {
		e.progress.atLimit.Store(new(func(limit *limitError) error {
			_, err := io.WriteString(e.out, "s UNKNOWN\n")
			return cmp.Or[error](err, &limitError{limit.message + e.progress.bounds("\ncfsat: the answer is ")})
		}))
	}
	questions, err := c.gather(e)
	if err != nil {
		return err
	}
	if c.To == "mcc" && len(questions) > 1 {
		return errMCC
	}
	if c.Bounds {
		return c.bound(e, questions)
	}
	totals, err := c.totals(e, questions)
	if err != nil {
		return err
	}
	e.progress.atLimit.Store(nil) // all is about to be printed
	return writeEach(e.out, c.Each, totals, func(w io.Writer, totals []counting.Total) error { return c.write(w, e, totals...) })
}

// writeEach writes results at once: together, or if each is set, as if they came from different inputs.
func writeEach[T any](w io.Writer, each bool, results []T, write func(io.Writer, []T) error) error {
	if !each {
		return write(w, results)
	}
	var lines bytes.Buffer
	for one := range slices.Chunk(results, 1) {
		if err := write(&lines, one); err != nil {
			return err
		}
	}
	_, err := lines.WriteTo(w)
	return err
}

func (c *countCommand) totals(e *env, questions []query.Question) ([]counting.Total, error) {
	if !c.Approx {
		watch := counting.NewWatch(questions, false)
		e.progress.watch.Store(watch)
		if len(questions) > 1 && !c.Each {
			e.progress.atLimit.Store(new(func(limit *limitError) error { return c.writeFinished(e, watch, limit) }))
		}
		return watch.Count(e.ctx, c.needExact())
	}
	tolerance := plan.Tolerance{
		Epsilon: *cmp.Or(c.Epsilon, new(counting.DefaultEpsilon)), Delta: *cmp.Or(c.Delta, new(counting.DefaultDelta)), Seed: *cmp.Or(c.Seed, new(uint64(1))),
	}
	totals, err := counting.Estimate(e.ctx, questions, tolerance)
	if err == nil && slices.ContainsFunc(totals, func(t counting.Total) bool { return t.Tolerance != nil }) {
		e.progress.close()
		fmt.Fprintf(os.Stderr, "cfsat: this is an estimate: within a factor %.6g of the truth, with probability %.15g or more\n",
			1+tolerance.Epsilon, 1-tolerance.Delta)
	}
	return totals, err
}

// writeFinished prints the outputs that a limit has not kept from their counts.
func (c *countCommand) writeFinished(e *env, watch *counting.Watch, limit *limitError) error {
	totals, others := watch.Finished()
	if err := counting.WriteOutputs(e.out, totals, others, e.form(c.To), c.Exact); err != nil || len(others) == 0 {
		return err
	}
	return &limitError{fmt.Sprintf("%s\ncfsat: %d of %d outputs have no count, the first of them %q", limit.message, len(others), len(totals)+len(others), others[0])}
}

func (c *countCommand) bound(e *env, questions []query.Question) error {
	watch := counting.NewWatch(questions, true)
	write := sync.OnceValue(func() error {
		return writeEach(e.out, c.Each, watch.Now(), func(w io.Writer, bounds []counting.Bounds) error {
			return counting.WriteBounds(w, bounds, e.form(c.To), c.Exact)
		})
	})
	e.progress.watch.Store(watch)
	e.progress.atLimit.Store(new(func(*limitError) error { return write() }))
	if err := watch.Bound(e.ctx, c.Exact); err != nil {
		return err
	}
	return write()
}

func (c *countCommand) prove(e *env) error {
	if c.Each {
		return errors.New("--proof is about one DIMACS file, and does not go with --each")
	}
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	provable, err := proof.Of(q)
	if err != nil {
		return err
	}
	var total counting.Total
	if err := e.writeProof("--proof", c.Proof, c.Files, func(w io.Writer) (whole bool, err error) {
		total, err = provable.Count(e.ctx, w, c.needExact())
		return true, err
	}); err != nil {
		return err
	}
	return c.write(e.out, e, total)
}

func (c *countCommand) gather(e *env) ([]query.Question, error) {
	if !c.Each {
		q, err := c.ask(e)
		if err != nil {
			return nil, err
		}
		if !c.Bounds && !c.Approx {
			q = q.AllowingComplex()
		}
		return q.Outputs(), q.Lacking
	}
	r, err := c.request()
	if err != nil {
		return nil, err
	}
	files, err := c.files()
	if err != nil {
		return nil, err
	}
	defer e.stats.addTime("read_seconds")
	return query.Each(files, c.options(e), r)
}

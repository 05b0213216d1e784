package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/cfsat/cfsat/internal/query/productline"
)

type coverCommand struct {
	tableFlags
	Strength int      `short:"t" default:"2" help:"How many literals a combination has, from 1 to 6."`
	Seed     uint64   `default:"1" help:"The same seed gives the same models."`
	Start    filePath `placeholder:"FILE" help:"Keep the tests in this file, and add to them. It may have any form that cover prints."`
	Measure  bool     `help:"With --start, print only how many combinations its tests cover, and how many are possible."`
}

func (*coverCommand) Help() string {
	return `Prints a small test suite: few models in which every possible combination of t literals occurs. At a limit, it prints the tests that it has and exits 3.

Examples:

	cfsat cover -e '(a | b) & (b -> c) & (d ^ e)'
	cfsat cover model.uvl -t 3 --assume gps --to csv -o tests.csv
	cfsat cover model.uvl --start tests.csv --measure`
}

func (c *coverCommand) Run(e *env) (err error) {
	options := productline.CoverOptions{Strength: c.Strength, Seed: c.Seed}
	if options.Start, err = c.Start.read(); err != nil {
		return err
	}
	if c.Measure {
		return writeTable(e, c.tableFlags, options.Measure)
	}
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	var printing atomic.Bool // by this goroutine or after a limit, whichever comes first
	options.Report = func(draft productline.Draft) {
		e.progress.note.Store(new(fmt.Stringer(draft)))
		e.progress.atLimit.Store(new(func(limit *limitError) error {
			if printing.Swap(true) {
				return limit
			}
			return c.writeDraft(e, draft, limit)
		}))
	}
	suite, err := options.Cover(e.ctx, q)
	if e.stopClock(); err != nil || e.ctx.Err() != nil || printing.Swap(true) { // a finished suite is printed whole
		return cmp.Or(err, context.Cause(e.ctx))
	}
	return suite.Write(e.ctx, e.out, e.form(c.To))
}

// writeDraft makes the tests so far the result, so that -o keeps them for --start.
func (c *coverCommand) writeDraft(e *env, draft productline.Draft, limit *limitError) error {
	if err := draft.Write(context.WithoutCancel(e.ctx), e.out, e.form(c.To)); err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "cfsat: %v\ncfsat: these %v; --start goes on from them\n", limit, draft)
	e.exitCode = exitLimit
	return nil
}

package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/cfsat/cfsat/internal/query"
)

type countCommand struct {
	questionFlags
	totalFlags
	Each bool `help:"Count each formula of a text file on its own, a line for each."`
}

// totalFlags say how to print a count.
type totalFlags struct {
	Exact bool   `help:"Print a weighted count as a fraction."`
	To    string `enum:"text,json,mcc" default:"text" help:"The output's format: text, json, or mcc for the lines of the model counting competition."`
}

func (f totalFlags) needExact() bool { return f.Exact || f.To == "mcc" }

func (f totalFlags) write(w io.Writer, e *env, totals ...query.Total) error {
	if e.format(f.To) == "mcc" {
		_, err := io.WriteString(w, totals[0].CompetitionLines())
		return err
	}
	return query.WriteTotals(w, totals, query.Form(e.format(f.To)), f.Exact)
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
	questions, err := c.gather(e)
	if err != nil {
		return err
	}
	if c.To == "mcc" && (len(questions) > 1 || e.JSON) {
		return errors.New("--to mcc reports one count, and not as JSON; for a circuit, choose an output with --signal")
	}
	totals, err := query.Count(e.ctx, questions, c.needExact())
	if err != nil {
		return err
	}
	if !c.Each {
		return c.write(e.out, e, totals...)
	}
	var lines bytes.Buffer
	for _, total := range totals {
		if err := c.write(&lines, e, total); err != nil {
			return err
		}
	}
	_, err = lines.WriteTo(e.out)
	return err
}

func (c *countCommand) gather(e *env) ([]query.Question, error) {
	r, err := c.request()
	if err != nil {
		return nil, err
	}
	if c.Each {
		files, err := c.files()
		if err != nil {
			return nil, err
		}
		defer e.stats.addTime("read_seconds")
		return query.Each(files, c.options(e), r)
	}
	in, err := c.read(e)
	if err != nil {
		return nil, err
	}
	return in.Questions(r)
}

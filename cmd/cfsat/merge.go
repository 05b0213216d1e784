package main

import (
	"errors"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/job"
	"github.com/cfsat/cfsat/internal/query/counting"
)

type mergeCommand struct {
	Dir string `arg:"" help:"The folder that split wrote."`
	totalFlags
}

func (*mergeCommand) Help() string {
	return `Prints the sum as count would, if every part has a result of this job. Otherwise it lists the parts to run again, and exits with 2.

Examples:

	cfsat merge job
	cfsat merge job --to mcc`
}

func (c *mergeCommand) Run(e *env) error {
	j, err := job.Open(c.Dir)
	if err != nil {
		return err
	}
	sum, err := j.Merge()
	if err != nil {
		return err
	}
	if c.Exact = c.Exact || j.Fraction; !sum.Exact && c.needExact() {
		return errors.New("the parts of this job were rounded; for a fraction, split it again with --exact")
	}
	return c.write(e.out, e, counting.SumOfParts(j.Formula.Vars(), sum.Value, sum.Satisfiable))
}

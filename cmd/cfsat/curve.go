package main

import (
	"context"
	"fmt"
	"os"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/faulttree"
	"github.com/cfsat/cfsat/internal/query/render"
)

type curveCommand struct {
	tableFlags
	Step *float64 `placeholder:"HOURS" help:"The time between two points. Default: a hundredth of the mission."`
}

func (*curveCommand) Help() string {
	return `Prints the top event's probability over the mission time: a line for each time, with the hours and the probability. A periodic test gets a line on each side of its jump. The average and its safety integrity level follow on standard error, or are part of the JSON.

Examples:

	cfsat curve tree.xml --step 24
	cfsat curve tree.xml --mission-time 87600 --json`
}

func (c *curveCommand) Run(e *env) error {
	var curve faulttree.Curve
	err := writeTable(e, c.tableFlags, func(ctx context.Context, q query.Question) (_ faulttree.Curve, err error) {
		curve, err = faulttree.CurveOptions{Step: c.Step}.Curve(ctx, q)
		return curve, err
	})
	if err == nil && e.form(c.To) != render.JSON {
		fmt.Fprintln(os.Stderr, "cfsat:", curve.Summary())
	}
	return err
}

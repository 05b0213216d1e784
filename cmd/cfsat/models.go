package main

import "github.com/cfsat/cfsat/internal/query/models"

type modelsCommand struct {
	tableFlags
	Number *uint32 `short:"n" placeholder:"N" help:"Stop after this many. Default: all."`
	Seed   uint64  `hidden:""` // the order is fixed, but scripts may pass it as they do to sample
}

func (*modelsCommand) Help() string {
	return `Prints each model once, a line for each, as its literals.

Examples:

	cfsat models -e '(a | b) & (b -> c)'
	cfsat models model.cfg --project 'gps,radio' --to csv`
}

func (c *modelsCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, models.Options{Number: orAll(c.Number)}.All)
}

package main

import "github.com/cfsat/cfsat/internal/query/models"

type bestCommand struct {
	tableFlags
	Number uint32 `short:"n" default:"1" help:"How many to print, the heaviest first."`
	Seed   uint64 `hidden:""` // ties are broken one way, but scripts may pass it as they do to sample
}

func (*bestCommand) Help() string {
	return `Prints the model of the greatest weight: for a fault tree, the likeliest way to fail.

Examples:

	cfsat best tree.xml -n 3
	cfsat best rules.txt --weights popularity.csv`
}

func (c *bestCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, models.Options{Number: int64(c.Number)}.Best)
}

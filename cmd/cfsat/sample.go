package main

import "github.com/cfsat/cfsat/internal/query/models"

type sampleCommand struct {
	tableFlags
	Number uint32 `short:"n" default:"1" help:"How many to draw."`
	Seed   uint64 `default:"1" help:"The same seed gives the same models."`
}

func (*sampleCommand) Help() string {
	return `Draws models independently: exactly uniformly, or by weight if the input has weights.

Examples:

	cfsat sample -e '(a | b) & (b -> c)' -n 5
	cfsat sample model.cfg -n 1000 --seed 7 --to csv -o tests.csv`
}

func (c *sampleCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, models.Options{Number: int64(c.Number), Seed: c.Seed}.Samples)
}

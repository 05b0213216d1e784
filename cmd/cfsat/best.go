package main

import (
	"errors"
	"slices"

	"github.com/cfsat/cfsat/count"
)

type bestCommand struct {
	questionFlags
	listingFlags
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
	g, err := c.compile(e)
	if err != nil {
		return err
	}
	if g.Empty() {
		return errors.New("there is no best model: the formula is unsatisfiable")
	}
	return c.write(e, g.Vars(), slices.Values(count.Best(g, int(c.Number))), -1)
}

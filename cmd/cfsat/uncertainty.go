package main

import "github.com/cfsat/cfsat/internal/query/faulttree"

type uncertaintyCommand struct {
	tableFlags
	trialFlags
}

// trialFlags are those of a command that draws a fault tree's distributions.
type trialFlags struct {
	Number uint32 `short:"n" default:"1000" help:"How many trials to make."`
	Seed   uint64 `default:"1" help:"The same seed gives the same result, on any number of threads."`
}

func (f trialFlags) trials() faulttree.UncertaintyOptions {
	return faulttree.UncertaintyOptions{Trials: int64(f.Number), Seed: f.Seed}
}

func (*uncertaintyCommand) Help() string {
	return `Draws the distributions of an Open-PSA model again and again, and works out the top event's exact probability for each draw. Prints their mean with its standard error, their standard deviation, and three quantiles.

Examples:

	cfsat uncertainty tree.xml -n 100000
	cfsat uncertainty plant.xml --signal core_damage --seed 7 --json`
}

func (c *uncertaintyCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, c.trials().Uncertainty)
}

package main

import "github.com/cfsat/cfsat/internal/query/faulttree"

type cutsetsCommand struct {
	tableFlags
	Number   *uint32 `short:"n" placeholder:"N" help:"Stop after this many. Default: all."`
	MaxOrder *uint32 `placeholder:"N" help:"Leave out the sets of more events than this."`
	Cutoff   float64 `placeholder:"1e-9" help:"Leave out the sets whose probability is below this."`
	Count    bool    `help:"Print only their number, which needs no list."`
	Labels   bool    `help:"Add the labels of the events."`
}

func (*cutsetsCommand) Help() string {
	return `Prints the minimal sets of events that fail the top event while all others work, likeliest first: a line for each, with its probability, a tab, and its events. An assumed event has occurred, or has not, and is in no set. If there are several top gates, each line begins with its gate.

Examples:

	cfsat cutsets tree.xml -n 20
	cfsat cutsets tree.xml --count --max-order 3
	cfsat cutsets tree.xml --cutoff 1e-9 --assume pump_a --to csv`
}

func (c *cutsetsCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, faulttree.CutSetOptions{Number: orAll(c.Number), MaxOrder: orAll(c.MaxOrder), Cutoff: c.Cutoff,
		Count: c.Count, Labels: c.Labels}.CutSets)
}

package main

type bestCommand struct {
	questionFlags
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
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	best, err := q.Best(e.ctx, int(c.Number))
	if err != nil {
		return err
	}
	return best.Write(e.ctx, e.out, c.form(e))
}

package main

import "github.com/cfsat/cfsat/count"

type sampleCommand struct {
	questionFlags
	listingFlags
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
	g, err := c.compile(e)
	if err != nil {
		return err
	}
	samples, err := count.Samples(g, c.Seed)
	if err != nil {
		return err
	}
	return c.write(e, g.Vars(), samples, int64(c.Number))
}

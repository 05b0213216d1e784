package main

type sampleCommand struct {
	questionFlags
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
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	samples, err := q.Samples(e.ctx, int64(c.Number), c.Seed)
	if err != nil {
		return err
	}
	return samples.Write(e.ctx, e.out, c.form(e))
}

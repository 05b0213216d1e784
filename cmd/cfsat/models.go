package main

type modelsCommand struct {
	questionFlags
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
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	models, err := q.Models(e.ctx, orAll(c.Number))
	if err != nil {
		return err
	}
	return models.Write(e.ctx, e.out, c.form(e))
}

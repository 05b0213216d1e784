package main

type coverCommand struct {
	questionFlags
	tableFlags
	Strength int    `short:"t" default:"2" help:"How many literals a combination has, from 1 to 6."`
	Seed     uint64 `default:"1" help:"The same seed gives the same models."`
}

func (*coverCommand) Help() string {
	return `Prints a small test suite: few models in which every possible combination of t literals occurs.

Examples:

	cfsat cover -e '(a | b) & (b -> c) & (d ^ e)'
	cfsat cover model.uvl -t 3 --assume gps --to csv -o tests.csv`
}

func (c *coverCommand) Run(e *env) error {
	in, r, err := c.open(e)
	if err != nil {
		return err
	}
	r.Weightless = true
	q, err := in.Question(r)
	if err != nil {
		return err
	}
	suite, err := q.Cover(e.ctx, c.Strength, c.Seed)
	if err != nil {
		return err
	}
	return suite.Write(e.ctx, e.out, c.form(e))
}

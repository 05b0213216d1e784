package main

import "github.com/cfsat/cfsat/internal/query/productline"

type coverCommand struct {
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
	return writeTable(e, c.tableFlags, productline.CoverOptions{Strength: c.Strength, Seed: c.Seed}.Cover)
}

package main

import "github.com/cfsat/cfsat/internal/query/models"

type marginalsCommand struct {
	tableFlags
	Exact  bool `help:"Print weights and shares as fractions."`
	Shares bool `help:"Print only names and shares: counts can have thousands of digits."`
}

func (*marginalsCommand) Help() string {
	return `Prints a line for each variable: its name, the models in which it is true (or their weight), and their share of all. Without weights, the share is 0 only if it is never true, and 1 only if always.

Examples:

	cfsat marginals -e '(a | b) & (b -> c)'
	cfsat marginals model.cfg --assume gps --shares --to csv`
}

func (c *marginalsCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, models.MarginalOptions{Exact: c.Exact, Shares: c.Shares}.Marginals)
}

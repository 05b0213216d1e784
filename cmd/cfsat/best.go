package main

import (
	"errors"

	"github.com/cfsat/cfsat/internal/query/models"
)

type bestCommand struct {
	tableFlags
	Number   uint32   `short:"n" default:"1" help:"How many to print, the best first."`
	Minimize sumName  `placeholder:"NAME" xor:"sum" help:"Find the least sum of this attribute over the selected features."`
	Maximize sumName  `placeholder:"NAME" xor:"sum" help:"Find the greatest such sum."`
	Costs    filePath `placeholder:"FILE" help:"Take the numbers from the column NAME of this CSV."`
	Seed     uint64   `hidden:""` // ties are broken one way, but scripts may pass it as they do to sample
}

// sumName is an attribute or a column. An empty one must not pass for no flag.
type sumName string

func (n *sumName) UnmarshalText(text []byte) error {
	if *n = sumName(text); *n == "" {
		return errors.New("the name is empty")
	}
	return nil
}

func (*bestCommand) Help() string {
	return `Prints the model of the greatest weight: for a fault tree, the likeliest way to fail.
With --minimize or --maximize it prints the best sum, a tab, and a model that has it.

Examples:

	cfsat best tree.xml -n 3
	cfsat best rules.txt --weights popularity.csv
	cfsat best kiosk.uvl --minimize cost --assume Printer
	cfsat best rules.txt --maximize margin --costs parts.csv -n 5`
}

func (c *bestCommand) Run(e *env) error {
	costs, err := c.Costs.read()
	if err != nil {
		return err
	}
	options := models.BestOptions{Options: models.Options{Number: int64(c.Number)}, Minimize: string(c.Minimize), Maximize: string(c.Maximize), Costs: costs}
	return writeTable(e, c.tableFlags, options.Best)
}

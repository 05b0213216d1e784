package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/big"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
)

type marginalsCommand struct {
	questionFlags
	listingFlags
	Exact bool `help:"Print weights and shares as fractions."`
}

func (*marginalsCommand) Help() string {
	return `Prints a line for each variable: its name, the models in which it is true (or their weight), and their share of all. Without weights, the share is 0 only if it is never true, and 1 only if always.

Examples:

	cfsat marginals -e '(a | b) & (b -> c)'
	cfsat marginals model.cfg --assume gps --to csv`
}

type marginal struct {
	Name  string `json:"name"`
	Count string `json:"count"`
	Share string `json:"share"`
}

func (c *marginalsCommand) Run(e *env) error {
	g, err := c.compile(e)
	if err != nil {
		return err
	}
	all, rows := c.compute(g)
	for i, v := range g.Vars().Shown() {
		rows[i].Name = g.Vars().Name(v)
	}
	var text bytes.Buffer
	switch e.format(c.To) {
	case "json":
		return writeJSON(e, struct {
			Count     string     `json:"count"`
			Marginals []marginal `json:"marginals"`
		}{all, rows})
	case "csv":
		records := [][]string{{"variable", "count", "share"}}
		for _, row := range rows {
			records = append(records, []string{spell.InCSV(row.Name), row.Count, row.Share})
		}
		if err := csv.NewWriter(&text).WriteAll(records); err != nil {
			return err
		}
	default:
		for _, row := range rows {
			fmt.Fprintf(&text, "%s\t%s\t%s\n", inColumn(row.Name), row.Count, row.Share)
		}
	}
	_, err = text.WriteTo(e.out)
	return err
}

// compute returns the total and the rows without their names. Of a total of 0, every share is 0.
func (c *marginalsCommand) compute(g *grammar.Grammar) (all string, rows []marginal) {
	rows = []marginal{}
	switch weighted := g.Vars().Weighted(); {
	case c.Exact:
		whole := count.ExactWeight(g)
		for _, part := range count.ExactMarginals(g) {
			share := new(big.Rat)
			if whole.Sign() != 0 {
				share.Quo(part, whole)
			}
			rows = append(rows, marginal{Count: part.RatString(), Share: share.RatString()})
		}
		return whole.RatString(), rows
	case weighted:
		whole := count.Weight(g)
		for _, part := range count.WeightedMarginals(g) {
			share := new(big.Float)
			if whole.Sign() != 0 {
				share.Quo(part, whole)
			}
			rows = append(rows, marginal{Count: decimal.Scientific(part), Share: decimal.Short(share)})
		}
		return decimal.Scientific(whole), rows
	}
	whole := count.Models(g)
	for _, part := range count.Marginals(g) {
		share := "0"
		if part.Sign() != 0 {
			share = decimal.Short(algebra.Quotient(part, whole))
		}
		if share == "1" && part.Cmp(whole) != 0 {
			share = "0.99999999999999999"
		}
		rows = append(rows, marginal{Count: part.String(), Share: share})
	}
	return whole.String(), rows
}

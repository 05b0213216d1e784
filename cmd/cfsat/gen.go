package main

import (
	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/testgen"
)

type genCommand struct {
	Length     int    `default:"20" help:"The number of occurrences."`
	Vars       int    `placeholder:"N" help:"The number of variables. Default: half the length."`
	Seed       uint64 `default:"1" help:"The same seed gives the same formula."`
	Shape      string `enum:"random,flat,deep,cnf" default:"random" help:"The brackets: ${enum}."`
	Crossings  int    `placeholder:"K" help:"Make this many variables break the context-free order."`
	AllowUnsat bool   `help:"Plant no model, so that the formula may have none."`
	To         string `enum:"text,dimacs" default:"text" help:"The output's format: ${enum}. As DIMACS, shapes other than cnf get helpers that keep the count."`
}

func (*genCommand) Help() string {
	return `Examples:

	cfsat gen --length 6000 --shape deep | cfsat count
	cfsat gen --length 100 --shape cnf --crossings 3 --to dimacs`
}

func (c *genCommand) Run(e *env) error {
	f, err := testgen.Generate(testgen.Options{Length: c.Length, Vars: c.Vars, Seed: c.Seed,
		Shape: testgen.Shape(c.Shape), Crossings: c.Crossings, Unplanted: c.AllowUnsat})
	if err != nil {
		return err
	}
	if e.JSON {
		return render.WriteJSON(e.out, map[string]string{"formula": f.String()})
	}
	if c.To == "text" {
		return f.WriteText(e.out)
	}
	clauses, err := cnf.Convert(e.ctx, f, cnf.Options{PreserveCount: true, MaxClauses: 4 * testgen.MaxLength})
	if err != nil {
		return err
	}
	return clauses.WriteDIMACS(e.out)
}

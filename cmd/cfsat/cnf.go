package main

import (
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/internal/query/stages"
)

type cnfCommand struct {
	inputFlags
	Rename     string  `enum:"auto,none,tseitin,polarity,greedy,dp" default:"auto" help:"Which subformulas get a helper variable: ${enum}."`
	MaxNames   *uint32 `placeholder:"K" help:"With dp, rename at most this many subformulas."`
	Preserve   string  `enum:"sat,count" default:"sat" help:"With count, define every helper both ways, so that any counter gets the formula's own count."`
	NoSimplify bool    `help:"Keep repeated literals, repeated clauses and tautologies."`
	Tree       bool    `help:"Do not share equal subformulas."`
	Negate     bool    `help:"Convert the negation, as for a proof of validity."`
	Measure    bool    `help:"Print the size, clauses and variables of the result before simplification, without building it."`
	MaxClauses uint32  `default:"${clauses}" help:"Refuse to build more clauses than this."`
	To         string  `enum:"dimacs,text" default:"dimacs" help:"The output's format: ${enum}."`
}

func (*cnfCommand) Help() string {
	return `The formula's own variables come first. Comments name them, and "c p show" lists them.

Examples:

	cfsat cnf -e '(a & b & c) | (x & y & z)'
	cfsat cnf problem.p --negate | cadical
	cfsat cnf circuit.bench --signal y --preserve count -o y.cnf
	cfsat cnf problem.p --rename none --measure`
}

func (c *cnfCommand) Run(e *env) error {
	options := stages.CNFOptions{Negate: c.Negate, MaxNames: orAll(c.MaxNames), Options: cnf.Options{Method: cnf.Method(c.Rename),
		MaxClauses: max(int(c.MaxClauses), 1), PreserveCount: c.Preserve == "count", NoSimplify: c.NoSimplify, Tree: c.Tree}}
	in, err := c.read(e)
	if err != nil {
		return err
	}
	form := e.form(c.To)
	if c.Measure {
		return stages.MeasureCNF(e.ctx, in, e.out, options, form)
	}
	clauses, err := stages.CNF(e.ctx, in, options)
	if _, overLimit := errors.AsType[*cnf.LimitError](err); overLimit && options.Method != cnf.Auto {
		return fmt.Errorf("%w; use --rename auto, or raise --max-clauses", err)
	} else if overLimit {
		return fmt.Errorf("%w; raise --max-clauses", err)
	} else if err != nil {
		return err
	}
	e.stats.add("clauses", int64(clauses.Len()))
	e.stats.add("helpers", int64(clauses.Helpers()))
	return clauses.Write(e.out, form)
}

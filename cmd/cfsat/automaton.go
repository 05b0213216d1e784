package main

import (
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query/stages"
)

type automatonCommand struct {
	inputFlags
	Stage     string `enum:"plain,extended,pruned,pda" default:"pruned" help:"Which automaton: ${enum}."`
	To        string `enum:"text,json,dot" default:"text" help:"The output's format: ${enum}."`
	MaxStates int64  `default:"${states}" help:"Refuse to print more states than this."`
}

func (*automatonCommand) Help() string {
	return `The Boolean automaton reads a bit for each occurrence: plain as first built, extended with its waiting paths shared, pruned without the states that cannot accept. The pda adds a stack that makes the occurrences of a variable agree.

Examples:

	cfsat automaton -e 'x1 & (-(x2 | x3) & (x4 | x5))' --stage plain
	cfsat automaton formula.txt --stage pda --to dot | dot -Tsvg -o pda.svg`
}

func (c *automatonCommand) Run(e *env) error {
	in, err := c.read(e)
	if err != nil {
		return err
	}
	m, err := stages.MachineOf(in, automaton.Stage(c.Stage))
	if err != nil {
		return err
	}
	e.stats.addAutomaton(m.Automaton)
	if err = m.Write(e.out, e.form(c.To), c.MaxStates); errors.Is(err, formula.ErrTooLarge) {
		return fmt.Errorf("%w; raise --max-states", err)
	}
	return err
}

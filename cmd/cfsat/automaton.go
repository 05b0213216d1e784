package main

import (
	"fmt"
	"io"

	"github.com/cfsat/cfsat/automaton"
)

type automatonCommand struct {
	inputFlags
	Stage     string `enum:"plain,extended,pruned,pda" default:"pruned" help:"Which automaton: ${enum}."`
	To        string `enum:"text,json,dot" default:"text" help:"The output's format: ${enum}."`
	MaxStates int64  `default:"5000000" help:"Refuse to print more states than this."`
}

func (*automatonCommand) Help() string {
	return `The Boolean automaton reads a bit for each occurrence: plain as first built, extended with its waiting paths shared, pruned without the states that cannot accept. The pda adds a stack that makes the occurrences of a variable agree.

Examples:

	cfsat automaton -e 'x1 & (-(x2 | x3) & (x4 | x5))' --stage plain
	cfsat automaton formula.txt --stage pda --to dot | dot -Tsvg -o pda.svg`
}

// stateMachine is an automaton with or without a stack.
type stateMachine interface {
	drawable
	WriteText(io.Writer) error
}

func (c *automatonCommand) Run(e *env) error {
	in, err := c.read(e)
	if err != nil {
		return err
	}
	if c.Stage == "pda" {
		p, err := in.PDA()
		if err != nil {
			return err
		}
		return c.write(e, p, p.Automaton())
	}
	a, err := in.Automaton(automaton.Stage(c.Stage))
	if err != nil {
		return err
	}
	return c.write(e, a, a)
}

func (c *automatonCommand) write(e *env, machine stateMachine, a *automaton.Automaton) error {
	e.stats.addAutomaton(a)
	if states := a.NumStates(); states > c.MaxStates {
		return &limitError{fmt.Sprintf("the automaton has %d states, more than the limit of %d; raise --max-states", states, c.MaxStates)}
	}
	return e.draw(c.To, machine, machine.WriteText)
}

package query

import (
	"fmt"
	"io"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
)

// Drawable is an automaton or a grammar.
type Drawable interface {
	WriteJSON(io.Writer) error
	WriteDOT(io.Writer) error
}

// Draw prints JSON or DOT, and takes any other form for the text.
func Draw(w io.Writer, d Drawable, form Form, writeText func(io.Writer) error) error {
	switch form {
	case JSON:
		return d.WriteJSON(w)
	case DOT:
		return d.WriteDOT(w)
	}
	return writeText(w)
}

// Pushdown is the stage that adds a stack to the pruned automaton.
const Pushdown automaton.Stage = "pda"

// DefaultMaxStates is the most states that are printed unless more are asked for.
const DefaultMaxStates = 5_000_000

// Machine is an automaton with or without a stack.
type Machine struct {
	Automaton *automaton.Automaton // without it
	drawable  Drawable
	writeText func(io.Writer) error
}

// Machine returns a stage of the input's Boolean automaton, or its pushdown automaton.
func (in *Input) Machine(stage automaton.Stage) (Machine, error) {
	if stage != Pushdown {
		a, err := in.Automaton(stage)
		return Machine{a, a, a.WriteText}, err
	}
	p, err := in.PDA()
	if err != nil {
		return Machine{}, err
	}
	return Machine{p.Automaton(), p, p.WriteText}, nil
}

// Write prints the machine, unless it has too many states.
func (m Machine) Write(w io.Writer, form Form, maxStates int64) error {
	if states := m.Automaton.NumStates(); states > maxStates {
		return fmt.Errorf("the automaton is %w: it has %d states, more than the limit of %d", formula.ErrTooLarge, states, maxStates)
	}
	return Draw(w, m.drawable, form, m.writeText)
}

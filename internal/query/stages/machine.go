package stages

import (
	"fmt"
	"io"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Pushdown is the stage that adds a stack to the pruned automaton.
const Pushdown automaton.Stage = "pda"

// DefaultMaxStates is the most states that are printed unless more are asked for.
const DefaultMaxStates = 5_000_000

// Machine is an automaton with or without a stack.
type Machine struct {
	Automaton *automaton.Automaton // without it
	drawable  render.Drawable
	writeText func(io.Writer) error
}

// MachineOf returns a stage of the input's Boolean automaton, or its pushdown automaton.
func MachineOf(in *query.Input, stage automaton.Stage) (Machine, error) {
	if stage != Pushdown {
		a, err := Automaton(in, stage)
		return Machine{a, a, a.WriteText}, err
	}
	p, err := PDA(in)
	if err != nil {
		return Machine{}, err
	}
	return Machine{p.Automaton(), p, p.WriteText}, nil
}

// Write prints the machine, unless it has too many states.
func (m Machine) Write(w io.Writer, form render.Form, maxStates int64) error {
	if states := m.Automaton.NumStates(); states > maxStates {
		return fmt.Errorf("the automaton is %w: it has %d states, more than the limit of %d", formula.ErrTooLarge, states, maxStates)
	}
	return render.Draw(w, m.drawable, form, m.writeText)
}

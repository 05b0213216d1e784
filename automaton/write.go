package automaton

import (
	"io"

	"github.com/cfsat/cfsat/internal/text/diagram"
)

// WriteText writes a line for each state: its name, its variable and its moves.
func (a *Automaton) WriteText(w io.Writer) error { return a.diagram().WriteText(w) }

// WriteJSON writes an object whose "states" array begins with the start.
func (a *Automaton) WriteJSON(w io.Writer) error { return a.diagram().WriteJSON(w) }

// WriteDOT writes a Graphviz drawing.
func (a *Automaton) WriteDOT(w io.Writer) error { return a.diagram().WriteDOT(w) }

func (a *Automaton) diagram() *diagram.Machine {
	return diagram.Of(string(a.stage), a, func(s State) (diagram.State, string) {
		state := diagram.State{Level: s.Level}
		if s.Level < a.order.Len() {
			state.Variable = a.vars.Name(a.order.Var(s.Level))
		}
		return state, ""
	})
}

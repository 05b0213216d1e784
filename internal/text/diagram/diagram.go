// Package diagram prints automata as text, JSON and DOT.
package diagram

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/internal/text/spell"
)

// Machine is an automaton laid out for printing. Its first state is the start.
type Machine struct {
	Stage  string
	States []State
}

// State is a state and the moves that leave it.
type State struct {
	ID        int    `json:"id"`
	Level     int    `json:"level"`
	Variable  string `json:"variable,omitempty"` // whose occurrence it reads
	Class     string `json:"class,omitempty"`
	Accepting bool   `json:"accepting"`
	Moves     []Move `json:"moves"`
}

// Move reads a bit.
type Move struct {
	Read  int    `json:"read"`
	Stack string `json:"stack,omitempty"` // what it does with that bit on the stack
	To    int    `json:"to"`
}

// name is the thesis's: V and F for the last states, numbers for the rest.
func (s *State) name() string {
	switch {
	case s.Accepting:
		return "V"
	case s.Variable == "":
		return "F"
	}
	return "q" + strconv.Itoa(s.ID)
}

func (m Move) label() string {
	if m.Stack == "" {
		return strconv.Itoa(m.Read)
	}
	return fmt.Sprintf("%d, %s %d", m.Read, m.Stack, m.Read)
}

// WriteText writes a line for each state.
func (m *Machine) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# %s: %d states\n", m.Stage, len(m.States))
	for _, s := range m.States {
		out.WriteString(s.name())
		if s.Variable != "" {
			out.WriteString("\t" + spell.InFormula(s.Variable))
		}
		if s.Class != "" {
			out.WriteString("\t" + s.Class)
		}
		for _, move := range s.Moves {
			fmt.Fprintf(out, "\t%s -> %s", move.label(), m.States[move.To].name())
		}
		out.WriteByte('\n')
	}
	return out.Flush()
}

// WriteJSON writes an object with "stage" and an array of "states".
func (m *Machine) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"stage":%q,"states":[`, m.Stage)
	for i, s := range m.States {
		if s.Moves == nil {
			s.Moves = []Move{}
		}
		encoded, err := json.Marshal(s)
		if err != nil {
			return err
		}
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteByte('\n')
		out.Write(encoded)
	}
	out.WriteString("\n]}\n")
	return out.Flush()
}

// WriteDOT writes a Graphviz drawing, with the levels from left to right.
func (m *Machine) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph %s {\n  rankdir=LR;\n  node [shape=circle];\n", m.Stage)
	for _, s := range m.States {
		label, shape := s.name(), ""
		if s.Variable != "" {
			label += "\n" + s.Variable
		}
		if s.Accepting {
			shape = ", shape=doublecircle"
		}
		fmt.Fprintf(out, "  %d [label=%s%s];\n", s.ID, spell.InDOT(label), shape)
		for i, move := range s.Moves {
			parallel := func(other Move) bool { return other.To == move.To }
			if slices.ContainsFunc(s.Moves[:i], parallel) {
				continue
			}
			label := move.label()
			if j := slices.IndexFunc(s.Moves[i+1:], parallel); j >= 0 {
				label += "\n" + s.Moves[i+1+j].label()
			}
			fmt.Fprintf(out, "  %d -> %d [label=%s];\n", s.ID, move.To, spell.InDOT(label))
		}
	}
	out.WriteString("}\n")
	return out.Flush()
}

// Walker is an automaton with states of type S.
type Walker[S comparable] interface {
	States() []S
	Next(s S, bit bool) (S, bool)
	Accepting(s S) bool
}

// Of lays out an automaton. describe gives a state's level, variable and class,
// and what its moves do on the stack.
func Of[S comparable](stage string, a Walker[S], describe func(S) (state State, stack string)) *Machine {
	states := a.States()
	ids := make(map[S]int, len(states))
	for id, s := range states {
		ids[s] = id
	}
	m := &Machine{Stage: stage, States: make([]State, len(states))}
	for id, s := range states {
		state, stack := describe(s)
		state.ID, state.Accepting = id, a.Accepting(s)
		for bit := range 2 {
			if next, ok := a.Next(s, bit == 1); ok {
				state.Moves = append(state.Moves, Move{bit, stack, ids[next]})
			}
		}
		m.States[id] = state
	}
	return m
}

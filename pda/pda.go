// Package pda adds a stack to a Boolean automaton, so that all occurrences of a
// variable must have the same value (Fernández Arias, 2007). The words that it
// accepts are then the formula's models, a bit for each occurrence.
package pda

import (
	"errors"
	"io"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/diagram"
	"github.com/cfsat/cfsat/order"
)

// PDA is a Boolean pushdown automaton. Its states and moves are those of its
// automaton, and the class of each occurrence says what a move does on the stack.
type PDA struct{ automaton *automaton.Automaton }

// New returns the pushdown automaton over a pruned automaton. If variables
// that the order does not carry cross, the error is their *order.Crossing.
func New(a *automaton.Automaton) (*PDA, error) {
	if a.Stage() != automaton.Pruned {
		return nil, errors.New("a pushdown automaton is built on the pruned stage")
	}
	if crossing := a.Order().Crossing(); crossing != nil {
		return nil, crossing
	}
	return &PDA{a}, nil
}

// Automaton returns the finite control.
func (p *PDA) Automaton() *automaton.Automaton { return p.automaton }

// Accepts runs the pushdown automaton on a word.
func (p *PDA) Accepts(word []bool) bool {
	if !p.automaton.Accepts(word) {
		return false
	}
	o := p.automaton.Order()
	var stack []bool
	carried := map[formula.Var]bool{}
	for i, bit := range word {
		switch class := o.Class(i); class {
		case order.Only:
		case order.First:
			stack = append(stack, bit)
		case order.Middle, order.Last:
			if stack[len(stack)-1] != bit {
				return false
			}
			if class == order.Last {
				stack = stack[:len(stack)-1]
			}
		case order.Carried:
			if earlier, seen := carried[o.Var(i)]; seen && earlier != bit {
				return false
			}
			carried[o.Var(i)] = bit
		}
	}
	return true
}

// WriteText writes a line for each state: its name, variable, class and moves.
func (p *PDA) WriteText(w io.Writer) error { return p.diagram().WriteText(w) }

// WriteJSON writes an object whose "states" array begins with the start.
func (p *PDA) WriteJSON(w io.Writer) error { return p.diagram().WriteJSON(w) }

// WriteDOT writes a Graphviz drawing.
func (p *PDA) WriteDOT(w io.Writer) error { return p.diagram().WriteDOT(w) }

var stackActions = [...]string{order.First: "push", order.Middle: "top", order.Last: "pop", order.Carried: "carry"}

func (p *PDA) diagram() *diagram.Machine {
	o, vars := p.automaton.Order(), p.automaton.Vars()
	return diagram.Of("pda", p.automaton, func(s automaton.State) (diagram.State, string) {
		if s.Level == o.Len() {
			return diagram.State{Level: s.Level}, ""
		}
		class := o.Class(s.Level)
		return diagram.State{Level: s.Level, Variable: vars.Name(o.Var(s.Level)), Class: class.String()}, stackActions[class]
	})
}

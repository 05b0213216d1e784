// Package stages answers the questions about a formula as it is written: its order, its automata and its clauses.
package stages

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/parser"
	"github.com/cfsat/cfsat/pda"
)

// Verdict says whether the order of an input's variables is context-free.
type Verdict struct {
	ContextFree bool         `json:"context_free"`
	Repairable  bool         `json:"repairable"`
	Occurrences int          `json:"occurrences"`
	Variables   int          `json:"variables"`
	Crossing    []Occurrence `json:"crossing,omitempty"`
	Formula     string       `json:"formula,omitempty"` // see JSON

	Repaired  *formula.Formula `json:"-"` // if Repairable
	Diagnosis error            `json:"-"` // unless ContextFree: the crossing, shown in the source
}

// JSON returns the verdict, with the text of the repaired formula if that is wanted and exists.
func (v Verdict) JSON(withFormula bool) Verdict {
	if withFormula && v.Repairable {
		v.Formula = v.Repaired.String()
	}
	return v
}

// WarnOfLoss says what the text of the repaired formula lacks for the input's count.
func (v Verdict) WarnOfLoss(l query.Listener) {
	if !v.Repairable {
		return
	}
	var lost []string
	if _, unused := rewrite.Groups(v.Repaired); len(unused) > 0 {
		lost = append(lost, "unused variables")
	}
	warnOfLoss(l, "text", v.Repaired.Vars(), lost...)
}

// Occurrence is one of the four that make a crossing.
type Occurrence struct {
	Variable   string `json:"variable"`
	Occurrence int    `json:"occurrence"`
	Line       int    `json:"line,omitempty"`
	Column     int    `json:"column,omitempty"`
}

func orderOf(in *query.Input) (*formula.Formula, *order.Order, error) {
	f, err := in.Formula()
	if err != nil {
		return nil, nil, err
	}
	o, err := order.Of(f)
	return f, o, err
}

// Check looks for a crossing, and for a way to commute it away.
func Check(in *query.Input) (Verdict, error) {
	f, o, err := orderOf(in)
	if err != nil {
		return Verdict{}, err
	}
	c := o.Crossing()
	v := Verdict{ContextFree: c == nil, Repairable: true, Occurrences: o.Len(), Variables: f.Vars().Len(), Repaired: f}
	if c != nil {
		v.Repaired, v.Repairable = order.Repair(f)
		v.Diagnosis = diagnose(in, c)
		for i, mark := range marks(in, c) {
			v.Crossing = append(v.Crossing, Occurrence{c.Names[i%2], c.Occurrences[i] + 1, mark.Line, mark.Column})
		}
	}
	return v, nil
}

// Automaton returns a stage of the input's Boolean automaton.
func Automaton(in *query.Input, stage automaton.Stage) (*automaton.Automaton, error) {
	f, o, err := orderOf(in)
	if err != nil {
		return nil, err
	}
	return automaton.New(f, o, stage)
}

// PDA returns the pushdown automaton of an input whose order is context-free.
func PDA(in *query.Input) (*pda.PDA, error) {
	a, err := Automaton(in, automaton.Pruned)
	if err != nil {
		return nil, err
	}
	p, err := pda.New(a)
	return p, diagnose(in, err)
}

// marks points at the four occurrences of a crossing.
func marks(in *query.Input, c *order.Crossing) (marks []*parser.Error) {
	for i, occurrence := range c.Occurrences {
		note := fmt.Sprintf("%s %q", [...]string{"first", "then", "then again", "then again"}[i], c.Names[i%2])
		marks = append(marks, in.Mark(occurrence, note))
	}
	return marks
}

// diagnose adds the places in the source to an error that is a crossing.
func diagnose(in *query.Input, err error) error {
	c, ok := errors.AsType[*order.Crossing](err)
	if !ok {
		return err
	}
	var places strings.Builder
	for _, mark := range marks(in, c) {
		places.WriteString("\n" + mark.Error())
	}
	return fmt.Errorf("%w%s", err, places.String())
}

package query

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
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
func (v Verdict) WarnOfLoss(l Listener) {
	if !v.Repairable {
		return
	}
	var lost []string
	if _, unused := rewrite.Groups(v.Repaired); len(unused) > 0 {
		lost = append(lost, "unused variables")
	}
	l.warnOfLoss("text", v.Repaired.Vars(), lost...)
}

// Occurrence is one of the four that make a crossing.
type Occurrence struct {
	Variable   string `json:"variable"`
	Occurrence int    `json:"occurrence"`
	Line       int    `json:"line,omitempty"`
	Column     int    `json:"column,omitempty"`
}

func (in *Input) order() (*formula.Formula, *order.Order, error) {
	f, err := in.Formula()
	if err != nil {
		return nil, nil, err
	}
	o, err := order.Of(f)
	return f, o, err
}

// Check looks for a crossing, and for a way to commute it away.
func (in *Input) Check() (Verdict, error) {
	f, o, err := in.order()
	if err != nil {
		return Verdict{}, err
	}
	c := o.Crossing()
	v := Verdict{ContextFree: c == nil, Repairable: true, Occurrences: o.Len(), Variables: f.Vars().Len(), Repaired: f}
	if c != nil {
		v.Repaired, v.Repairable = order.Repair(f)
		v.Diagnosis = in.diagnose(c)
		for i, mark := range in.marks(c) {
			v.Crossing = append(v.Crossing, Occurrence{c.Names[i%2], c.Occurrences[i] + 1, mark.Line, mark.Column})
		}
	}
	return v, nil
}

// Automaton returns a stage of the input's Boolean automaton.
func (in *Input) Automaton(stage automaton.Stage) (*automaton.Automaton, error) {
	f, o, err := in.order()
	if err != nil {
		return nil, err
	}
	return automaton.New(f, o, stage)
}

// PDA returns the pushdown automaton of an input whose order is context-free.
func (in *Input) PDA() (*pda.PDA, error) {
	a, err := in.Automaton(automaton.Pruned)
	if err != nil {
		return nil, err
	}
	p, err := pda.New(a)
	return p, in.diagnose(err)
}

// marks points at the four occurrences of a crossing.
func (in *Input) marks(c *order.Crossing) (marks []*parser.Error) {
	for i, occurrence := range c.Occurrences {
		note := fmt.Sprintf("%s %q", [...]string{"first", "then", "then again", "then again"}[i], c.Names[i%2])
		if in.doc == nil {
			marks = append(marks, &parser.Error{File: in.name, Cause: note})
		} else {
			marks = append(marks, in.doc.Mark(occurrence, note))
		}
	}
	return marks
}

// diagnose adds the places in the source to an error that is a crossing.
func (in *Input) diagnose(err error) error {
	c, ok := errors.AsType[*order.Crossing](err)
	if !ok {
		return err
	}
	var places strings.Builder
	for _, mark := range in.marks(c) {
		places.WriteString("\n" + mark.Error())
	}
	return fmt.Errorf("%w%s", err, places.String())
}

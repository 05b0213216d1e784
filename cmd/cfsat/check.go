package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/parser"
)

type checkCommand struct {
	inputFlags
	Fix bool `help:"Print the formula with its operands commuted into a context-free order."`
}

func (*checkCommand) Help() string {
	return `The order is context-free when no two variables interleave as a..b..a..b. If two do, check shows them and exits with 1. Counting does not need a context-free order; it is just fastest with one.

Examples:

	cfsat check -e '(x1 | x2) & (-x1 | -x2)'
	cfsat check --fix -e '(x1 | x2) & (-x1 | -x2)'`
}

const beyondRepair = "No commuting of operands gives a context-free order."

type verdict struct {
	ContextFree bool       `json:"context_free"`
	Repairable  bool       `json:"repairable"`
	Occurrences int        `json:"occurrences"`
	Variables   int        `json:"variables"`
	Crossing    []crossing `json:"crossing,omitempty"`
	Formula     string     `json:"formula,omitempty"` // with --fix
}

type crossing struct {
	Variable   string `json:"variable"`
	Occurrence int    `json:"occurrence"`
	Line       int    `json:"line,omitempty"`
	Column     int    `json:"column,omitempty"`
}

func (c *checkCommand) Run(e *env) error {
	in, f, err := c.readFormula(e)
	if err != nil {
		return err
	}
	o, err := order.Of(f)
	if err != nil {
		return err
	}
	v := verdict{ContextFree: o.Crossing() == nil, Repairable: true, Occurrences: o.Len(), Variables: f.Vars().Len()}
	if !v.ContextFree {
		f, v.Repairable = order.Repair(f)
		for i, mark := range in.marks(o.Crossing()) {
			v.Crossing = append(v.Crossing, crossing{o.Crossing().Names[i%2], o.Crossing().Occurrences[i] + 1, mark.Line, mark.Column})
		}
	}
	fixed := c.Fix && v.Repairable
	if !v.ContextFree && !fixed {
		e.exitCode = exitNo
	}
	if fixed && !e.JSON {
		return f.WriteText(e.out)
	}
	return c.report(e, in, v, o.Crossing(), f)
}

func (c *checkCommand) report(e *env, in input, v verdict, crossing *order.Crossing, fixed *formula.Formula) (err error) {
	switch {
	case e.JSON:
		if c.Fix && v.Repairable {
			v.Formula = fixed.String()
		}
		return writeJSON(e, v)
	case v.ContextFree:
		_, err = fmt.Fprintf(e.out, "context-free: %d occurrences of %d variables\n", v.Occurrences, v.Variables)
	case v.Repairable:
		_, err = fmt.Fprintf(e.out, "%v\nCommuting operands repairs it: cfsat check --fix prints the result.\n", in.diagnose(crossing))
	case c.Fix: // where a formula was wanted, a diagnosis must not take its place
		return refusal{fmt.Errorf("%w\n%s", in.diagnose(crossing), beyondRepair)}
	default:
		_, err = fmt.Fprintf(e.out, "%v\n%s\n", in.diagnose(crossing), beyondRepair)
	}
	return err
}

// marks points at the four occurrences of a crossing.
func (in input) marks(c *order.Crossing) (marks []*parser.Error) {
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
func (in input) diagnose(err error) error {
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

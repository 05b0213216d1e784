package main

import (
	"fmt"

	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/query/stages"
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

func (c *checkCommand) Run(e *env) error {
	in, err := c.read(e)
	if err != nil {
		return err
	}
	v, err := stages.Check(in)
	if err != nil {
		return err
	}
	fixed := c.Fix && v.Repairable
	if fixed {
		v.WarnOfLoss(e.queryOptions().Listener)
	}
	if !v.ContextFree && !fixed {
		e.exitCode = exitNo
	}
	switch {
	case e.JSON:
		return render.WriteJSON(e.out, v.JSON(c.Fix))
	case fixed:
		return v.Repaired.WriteText(e.out)
	case v.ContextFree:
		_, err = fmt.Fprintf(e.out, "context-free: %d occurrences of %d variables\n", v.Occurrences, v.Variables)
	case v.Repairable:
		_, err = fmt.Fprintf(e.out, "%v\nCommuting operands repairs it: cfsat check --fix prints the result.\n", v.Diagnosis)
	case c.Fix: // where a formula was wanted, a diagnosis must not take its place
		return refusal{fmt.Errorf("%w\n%s", v.Diagnosis, beyondRepair)}
	default:
		_, err = fmt.Fprintf(e.out, "%v\n%s\n", v.Diagnosis, beyondRepair)
	}
	return err
}

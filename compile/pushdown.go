package compile

import (
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/compile/internal/search"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/backpatch"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/pda"
)

// Carrying and projecting are exponential, so Auto gives them budgets of rules:
// a small one to try at once, and a large one after a search of equal cost has failed.
const (
	rulesPerOccurrence = 200
	quickRules         = 1 << 14
	patientRules       = 1 << 27
	rulesPerCost       = 16 // what a unit of a plan's cost comes to
)

// pushdown compiles a part, or fails with formula.ErrTooLarge to leave it to the search.
func (c *compilation[V]) pushdown(part rewrite.Part) error {
	if c.Engine == Auto && rewrite.UnfoldsBeyond(part.Formula, 2) {
		return fmt.Errorf("the circuit is %w to unfold", formula.ErrTooLarge)
	}
	f, o, path, err := arrange(part.Formula)
	if err != nil {
		return err
	}
	a, err := automaton.New(f, o, automaton.Pruned)
	if err != nil {
		return err
	}
	p, err := pda.New(a)
	if err != nil {
		return err
	}
	plan, err := backpatch.NewPlan(p)
	if err != nil {
		return err
	}
	run := func(maxWork int64) error {
		result, err := backpatch.Run(c.ctx, plan, algebra.Renumbered(c.algebra, part.Outer),
			backpatch.Options{MaxWork: maxWork, Progress: c.progress(part)})
		if err == nil {
			c.add(result.Value, Part{Path: path, Variables: len(part.Outer), Satisfiable: result.Satisfiable,
				Occurrences: o.Len(), Carried: len(o.Carried()), States: a.NumStates(), Rules: result.Rules})
		}
		return err
	}
	if c.Engine == Pushdown || path != Carrying && !f.Vars().Projected() {
		return run(0)
	}
	quick, expected := int64(rulesPerOccurrence*o.Len()+quickRules), rulesPerCost*plan.Cost
	if expected > patientRules {
		return backpatch.ErrTooWide
	}
	if expected <= quick {
		if err := run(quick); !errors.Is(err, backpatch.ErrTooWide) {
			return err
		}
	}
	if err := c.search(part, max(expected, 4*quick)); !errors.Is(err, search.ErrOverBudget) {
		return err
	}
	return run(patientRules)
}

// arrange returns the formula in a context-free order, or failing that, an order that carries.
func arrange(f *formula.Formula) (*formula.Formula, *order.Order, Path, error) {
	o, err := order.Of(f)
	if err != nil || o.Crossing() == nil {
		return f, o, ContextFree, err
	}
	repaired, ok := order.Repair(f)
	if !ok {
		return f, o.Carrying(), Carrying, nil
	}
	o, err = order.Of(repaired)
	return repaired, o, Repaired, err
}

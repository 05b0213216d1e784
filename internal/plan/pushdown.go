package plan

import (
	"context"
	"fmt"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/pushdown"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/pda"
)

const (
	rulesPerReport = 1 << 12
	ruleCost       = 40
	rulesPerCost   = 8       // what a unit of a plan's cost comes to
	maxRules       = 1 << 27 // of a construction that is not sure, and whose memory nothing else bounds
)

// nested returns the plan of the thesis's construction, and whether that is sure
// to be polynomial. It fails with formula.ErrTooLarge if there is none.
func (k *partRace[V]) nested(part rewrite.Part) (e race.Runner, sure bool, err error) {
	if k.Engine == Auto && rewrite.UnfoldsBeyond(part.Formula, 2) {
		return e, false, fmt.Errorf("the circuit is %w to unfold", formula.ErrTooLarge)
	}
	f, o, path, err := arrange(part.Formula, k.Engine == Pushdown || isNested(part.Formula))
	if err != nil {
		return e, false, err
	}
	a, err := automaton.New(f, o, automaton.Pruned)
	if err != nil {
		return e, false, err
	}
	p, err := pda.New(a)
	if err != nil {
		return e, false, err
	}
	plan, err := pushdown.NewPlan(p)
	if err != nil {
		return e, false, err
	}
	sure = path != Carrying && !f.Vars().Projected()
	expected := float64(plan.Cost) * rulesPerCost * ruleCost
	name := "the pushdown automaton"
	if path != Carrying {
		name += ", as the variables nest"
	}
	return race.Runner{Name: name, Left: expected, Run: func(meter race.Meter) error {
		ctx, stop := context.WithCancelCause(k.ctx)
		defer stop(nil)
		meter, tell := k.progress.telling(meter)
		done := race.Cost(0)
		options := pushdown.Options{Progress: func(share float64) {
			tell(share)
			done += rulesPerReport * ruleCost
			if err := meter(rulesPerReport*ruleCost, max(expected-done, done*min((1-share)/share, 8))); err != nil {
				stop(err)
			}
		}}
		if !sure && k.Engine == Auto {
			options.MaxWork = maxRules
		}
		result, err := pushdown.Run(ctx, plan, algebra.Renumbered(k.algebra, part.Outer), options)
		if err == nil {
			k.keep(Part{Path: path, Satisfiable: result.Satisfiable,
				Occurrences: o.Len(), Carried: len(o.Carried()), States: a.NumStates(), Rules: result.Rules}, result.Value)
		}
		return err
	}}, sure, nil
}

// arrange returns the formula in a context-free order, or failing that and if it may, an order that carries.
func arrange(f *formula.Formula, mayCarry bool) (*formula.Formula, *order.Order, Path, error) {
	o, err := order.Of(f)
	if err != nil || o.Crossing() == nil {
		return f, o, ContextFree, err
	}
	if !tooDense(f) {
		if repaired, ok := order.Repair(f); ok {
			o, err = order.Of(repaired)
			return repaired, o, Repaired, err
		}
	}
	if !mayCarry {
		return nil, nil, "", pushdown.ErrTooWide
	}
	return f, o.Carrying(), Carrying, nil
}

// tooDense spares most large formulas the test of planarity. An order of n variables
// without a..b..a..b changes its variable fewer than 2n times (Davenport and Schinzel).
func tooDense(f *formula.Formula) bool {
	changes, seenBy := 0, make([]int32, f.Vars().Len())
	for i := int32(1); int(i) < f.NumGates() && changes < 2*len(seenBy); i++ {
		distinct := 0
		for _, operand := range f.Operands(formula.GateRef(int(i))) {
			if operand.IsLit() && seenBy[operand.Lit().Var()] != i {
				seenBy[operand.Lit().Var()] = i
				distinct++
			}
		}
		changes += max(distinct-1, 0)
	}
	return changes > 0 && changes >= 2*len(seenBy)
}

// isNested reports whether gates lie deeper in f than in clauses. Only then can an
// automaton, which skips what no longer matters, do better than tables.
func isNested(f *formula.Formula) bool {
	for i := 1; i < f.Root().Gate(); i++ {
		for _, operand := range f.Operands(formula.GateRef(i)) {
			if !operand.IsLit() {
				return true
			}
		}
	}
	return false
}

package support

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Trimmed returns a grammar that was just compiled, without the variables that a quick search finds the others to define.
// The engines leave out only what pays, and nothing of an easy formula.
func (g *Grammar) Trimmed(ctx context.Context, f *formula.Formula, assumed []formula.Lit) (*Grammar, error) {
	if g.Words.NumRules() == 0 {
		return g, nil
	}
	vars := g.Words.Vars()
	mayGo := make([]bool, vars.Len())
	for _, v := range vars.Shown() {
		mayGo[v] = g.Spells(v) && plan.MayOmit(f.Vars(), v)
	}
	// The reduction sees a numbered part as spelled, since its number tells all its variables.
	known := slices.DeleteFunc(f.Vars().Shown(), func(v formula.Var) bool { return !g.tells(v) })
	needed, err := neededOf(ctx, f.WithVars(f.Vars().Project(known...)), assumed, mayGo)
	if err != nil {
		return nil, err
	}
	kept := slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return mayGo[v] && !needed[v] })
	if len(kept) == len(vars.Shown()) {
		return g, nil
	}
	r := g.Recorded
	r.Words, err = g.Words.Erased(f.Vars().Project(kept...))
	if err != nil {
		return nil, err
	}
	return New(r, f, assumed), nil
}

// neededOf marks enough of the variables that may go to define the others, with those that may not.
func neededOf(ctx context.Context, f *formula.Formula, assumed []formula.Lit, mayGo []bool) ([]bool, error) {
	r, err := reduce.New(ctx, f, reduce.Question{Assume: assumed, MayOmit: func(v formula.Var) bool { return mayGo[v] }})
	if err != nil {
		return nil, err
	}
	clauses, err := r.Whole().Clauses(ctx)
	if err != nil {
		return nil, err
	}
	err = clauses.Reduce(ctx, reduce.ForSupport)
	needed := make([]bool, len(mayGo))
	for _, variable := range clauses.Variables {
		if variable.Optional() && len(variable.Literals) > 0 {
			needed[variable.Literals[0].Var()] = true
		}
	}
	return needed, err
}

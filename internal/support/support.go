// Package support answers from a grammar over an independent support: a set of variables
// whose values decide all the others. Such a grammar costs what a count costs, where one
// that spells every variable can be exponentially larger. Each word extends to exactly one
// model, so samples stay uniform, and the other variables are restored a model at a time.
package support

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Grammar is the words of a support, with the formula that defines the other variables.
type Grammar struct {
	plan.Recorded
	Formula *formula.Formula // nil if the words spell every shown variable
	Assumed []formula.Lit    // which the formula does not include

	padded    *rules.Set
	unspelled []formula.Var
}

// Whole returns a grammar that spells every shown variable as one over a support.
func Whole(words *rules.Set) *Grammar {
	return &Grammar{Recorded: plan.Recorded{Words: words}, padded: words}
}

// New returns the grammar of what was recorded for a formula under some assumptions.
func New(r plan.Recorded, f *formula.Formula, assumed []formula.Lit) *Grammar {
	var padding []rules.Symbol
	g := &Grammar{Recorded: r, Formula: f, Assumed: assumed}
	for _, v := range f.Vars().Shown() {
		if !r.Words.Vars().IsShown(v) {
			padding, g.unspelled = append(padding, rules.Terminal(v.Lit(true))), append(g.unspelled, v)
		}
	}
	for _, n := range r.Numberings {
		g.unspelled = append(g.unspelled, n.Vars...)
	}
	if slices.Sort(g.unspelled); len(g.unspelled) == 0 || r.Words.NumRules() == 0 {
		return Whole(r.Words.WithVars(f.Vars()))
	}
	g.padded, g.unspelled = r.Words.Followed(padding).WithVars(f.Vars()), slices.Compact(g.unspelled)
	return g
}

// Compile returns the grammar over a support, or that of every variable if it comes within its worth.
func Compile(ctx context.Context, f *formula.Formula, options plan.Options, worth plan.Worth) (*Grammar, error) {
	r, err := plan.Support(ctx, f, options, worth)
	if err != nil {
		return nil, err
	}
	return New(r, f, options.Assume), nil
}

// IsWhole reports whether the words spell every shown variable.
func (g *Grammar) IsWhole() bool { return g.Formula == nil }

// Spells reports whether a word has a shown variable's value in its model.
func (g *Grammar) Spells(v formula.Var) bool {
	_, unspelled := slices.BinarySearch(g.unspelled, v)
	return !unspelled
}

// Padded returns the words with some literal of each variable that they leave out. It has the
// models' count and weights, and their marginals in the variables that the grammar Spells.
func (g *Grammar) Padded() *rules.Set { return g.padded }

// Serves reports whether the words also answer under other weights and further assumptions.
func (g *Grammar) Serves(vars *formula.Vars, assumed []formula.Lit) bool {
	return !slices.ContainsFunc(assumed, func(l formula.Lit) bool { return !g.Spells(l.Var()) }) &&
		!slices.ContainsFunc(g.unspelled, func(v formula.Var) bool { return !plan.MayOmit(vars, v) })
}

// Trimmed returns the grammar without the variables that a quick search finds the others to define.
// The engines leave out only what pays, and nothing of an easy formula.
func (g *Grammar) Trimmed(ctx context.Context, f *formula.Formula, assumed []formula.Lit) (*Grammar, error) {
	vars := g.Words.Vars()
	mayGo := make([]bool, vars.Len())
	for _, v := range vars.Shown() {
		mayGo[v] = g.Spells(v) && plan.MayOmit(f.Vars(), v)
	}
	// The reduction sees a numbered part as spelled, since its number tells all its variables.
	known := slices.DeleteFunc(f.Vars().Shown(), func(v formula.Var) bool { return !g.tells(v) })
	needed, err := neededOf(ctx, f.WithVars(f.Vars().Project(known...)), assumed, mayGo)
	if err != nil || g.Words.NumRules() == 0 {
		return g, err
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

// tells reports whether a word gives a variable's value without the formula.
func (g *Grammar) tells(v formula.Var) bool {
	return g.Words.Vars().IsShown(v) || slices.ContainsFunc(g.Numberings, func(n *numbering.Numbering) bool {
		_, numbered := slices.BinarySearch(n.Vars, v)
		return numbered
	})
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

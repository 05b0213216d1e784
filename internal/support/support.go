// Package support answers from a grammar over an independent support: a set of variables
// whose values decide all the others. Such a grammar costs what a count costs, where one
// that spells every variable can be exponentially larger. Each word extends to exactly one
// model, so samples stay uniform, and the other variables are restored a model at a time.
package support

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
)

// Grammar is the words of a support, with the formula that defines the other variables.
type Grammar struct {
	plan.Recorded
	formula *formula.Formula // nil if the words spell every shown variable
	assumed []formula.Lit    // which the formula does not include

	padded    *rules.Set
	unspelled []formula.Var
	later     []formula.Lit // assumed after the words were compiled
}

// Whole returns a grammar that spells every shown variable as one over a support.
func Whole(words *rules.Set) *Grammar {
	return &Grammar{Recorded: plan.Recorded{Words: words}, padded: words}
}

// New returns the grammar of what was recorded for a formula under some assumptions.
func New(r plan.Recorded, f *formula.Formula, assumed []formula.Lit) *Grammar {
	var padding []rules.Symbol
	g := &Grammar{Recorded: r, formula: f, assumed: assumed}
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

// Vars returns all the variables, with their weights and projection.
func (g *Grammar) Vars() *formula.Vars { return g.padded.Vars() }

// Formula returns a formula with the models that were compiled.
func (g *Grammar) Formula() *formula.Formula {
	if g.IsWhole() {
		return (*grammar.Grammar)(g.padded).Formula()
	}
	return rewrite.Assuming(g.formula, g.assumed)
}

// IsWhole reports whether the words spell every shown variable.
func (g *Grammar) IsWhole() bool { return g.formula == nil }

// Spells reports whether a word has a shown variable's value in its model.
func (g *Grammar) Spells(v formula.Var) bool {
	_, unspelled := slices.BinarySearch(g.unspelled, v)
	return !unspelled
}

// Serves reports whether the words also answer under other weights and further assumptions.
func (g *Grammar) Serves(vars *formula.Vars, assumed []formula.Lit) bool {
	return !slices.ContainsFunc(assumed, func(l formula.Lit) bool { return !g.Spells(l.Var()) }) &&
		!slices.ContainsFunc(g.unspelled, func(v formula.Var) bool { return !plan.MayOmit(vars, v) })
}

// Under returns the grammar under weights and assumptions that it Serves. It shares the rules.
func (g *Grammar) Under(vars *formula.Vars, assumed []formula.Lit) *Grammar {
	changed := *g
	changed.padded, changed.later = g.padded.WithVars(vars), slices.Concat(g.later, assumed)
	return &changed
}

// Padded returns the words with some literal of each variable that they leave out. It has the
// models' count and weights, and their marginals in the variables that the grammar Spells.
func (g *Grammar) Padded() rules.Assumed { return g.padded.Assuming(g.later...) }

// Clean returns Padded as a grammar in which every rule is used, which a walk down the rules needs.
func (g *Grammar) Clean() (*grammar.Grammar, error) {
	if len(g.later) == 0 {
		return (*grammar.Grammar)(g.padded), nil
	}
	return (*grammar.Grammar)(g.padded).Assume(g.later...)
}

// Cleaned returns the grammar with its later assumptions put into the rules.
func (g *Grammar) Cleaned() (*Grammar, error) {
	clean, err := g.Clean()
	changed := *g
	changed.padded, changed.later = (*rules.Set)(clean), nil
	return &changed, err
}

// tells reports whether a word gives a variable's value without the formula.
func (g *Grammar) tells(v formula.Var) bool {
	return g.Words.Vars().IsShown(v) || slices.ContainsFunc(g.Numberings, func(n *numbering.Numbering) bool { return n.Has(v) })
}

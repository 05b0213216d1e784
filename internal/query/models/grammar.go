package models

import (
	"context"
	"io"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/ddnnf"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/support"
)

// GrammarOptions say which grammar to print.
type GrammarOptions struct {
	Support bool
	// Served, if set, is called once a grammar over a support is finished while the one that was asked for is not.
	Served func()
}

// Write prints the grammar as cfg, json, dot, nnf or d4.
func (o GrammarOptions) Write(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
	if o.Support && q.Imaginary() == nil { // a support is chosen by real weights, and all variables are one too
		return writeSupport(ctx, q, w, form)
	}
	worth := plan.Any
	if o.Served != nil {
		worth = plan.Worth{Work: 1e9, Times: 8, Served: o.Served} // so advice costs a ninth of a long run
	}
	whole, err := q.AllowingComplex().Support(ctx, worth)
	if err != nil {
		return err
	}
	g, err := q.Noted(whole)
	if err != nil {
		return err
	}
	return writeGrammar(q, g, w, form)
}

func writeGrammar(q query.Question, g *grammar.Grammar, w io.Writer, form render.Form) error {
	if form != "nnf" && form != "d4" {
		return render.Draw(w, g, form, g.WriteCFG)
	}
	if g.Vars().Multiplied() {
		q.Warnf("%s has no place for the input's multiplier: it is written as a comment, which other tools skip", form)
	}
	if form == "d4" {
		return ddnnf.D4{}.Write(w, (*rules.Set)(g))
	}
	return g.WriteNNF(w)
}

func writeSupport(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
	f, err := q.Formula()
	if err != nil {
		return err
	}
	g, err := supportOf(ctx, q, f)
	if err == nil {
		g, err = g.Trimmed(ctx, f, q.Compiling.Assume)
	}
	switch {
	case err != nil:
		return q.Explain(err)
	case form != "cfg" && len(g.Numberings) > 0:
		return &query.FieldError{Field: "support", Cause: "the words spell the numbers of symmetric models, which only the form cfg can hold"}
	case form != "cfg" && !g.IsWhole():
		q.Warnf("%s has no place for the variables outside the support; only the form cfg keeps them", form)
	}
	if q.Input.Options.Announce((*grammar.Grammar)(g.Words)); form == "cfg" {
		return g.Write(w, q.Notes())
	}
	return writeGrammar(q, (*grammar.Grammar)(g.Words), w, form)
}

// supportOf compiles, unless the grammar of every variable is at hand.
func supportOf(ctx context.Context, q query.Question, f *formula.Formula) (*support.Grammar, error) {
	if q.HasGrammar() {
		if g, err := q.Support(ctx, plan.Worth{}); err != nil {
			return nil, err
		} else if g.IsWhole() {
			clean, err := g.Clean()
			return support.Whole((*rules.Set)(clean)), err
		}
	}
	return support.Compile(ctx, f, q.Compiling, plan.Worth{})
}

// Package models answers the questions that read a grammar: its models, their marginals, and itself.
package models

import (
	"cmp"
	"context"
	"io"
	"iter"
	"math/big"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/support"
)

// Options say how many models to list.
type Options struct {
	Number int64 // all if negative
	Seed   uint64

	inReply bool // a list that no reply of ask could hold is refused at once
}

// worth weighs the grammar of every variable against restoring each model that is to be listed.
func (o Options) worth(q query.Question) plan.Worth {
	// Restoring a variable takes a few visits of the solver, and a list of all models is likely to be long.
	const perVariable, manyModels = 50, 1e5
	models := race.Cost(o.Number)
	if o.Number < 0 {
		models = manyModels
	}
	return plan.Worth{Work: perVariable * models * race.Cost(q.Vars().Len()), Times: 1.0 / 16}
}

// grammar returns the one to list models from, which may have to be distinct.
func (o Options) grammar(ctx context.Context, q query.Question, worth plan.Worth, distinct bool) (*support.Grammar, *grammar.Grammar, error) {
	q.WarnOfMultiplier()
	g, err := q.Support(ctx, worth)
	if err != nil {
		return nil, nil, err
	}
	words, err := g.Clean()
	most := ask.MaxReplyBytes / int64(1+2*len(q.Vars().Shown()))
	if err == nil && o.inReply && (o.Number < 0 || o.Number > most) && (!distinct || count.Models(words).Cmp(big.NewInt(most)) > 0) {
		return nil, nil, ask.ErrLongReply
	}
	return g, words, err
}

// Listing is some words of a grammar, which are extended to their models as they are printed.
type Listing struct {
	grammar *support.Grammar
	words   iter.Seq[[]formula.Lit]
}

// list returns the first of the words that choose finds in the question's grammar.
func (o Options) list(ctx context.Context, q query.Question, distinct bool, choose func(*grammar.Grammar) (iter.Seq[[]formula.Lit], error)) (Listing, error) {
	g, clean, err := o.grammar(ctx, q, o.worth(q), distinct)
	if err != nil {
		return Listing{}, err
	}
	words, err := choose(clean)
	return Listing{g, first(o.Number, words)}, err
}

// Write prints the models as they come.
func (l Listing) Write(ctx context.Context, w io.Writer, form render.Form) error {
	restorer, failure := l.grammar.Restorer(ctx)
	if failure != nil {
		return failure
	}
	err := render.Listing{Vars: l.grammar.Vars(), Models: func(yield func([]formula.Lit) bool) {
		for word := range l.words {
			var model []formula.Lit
			if model, failure = restorer.Restore(word); failure != nil || !yield(model) {
				return
			}
		}
	}}.Write(ctx, w, form)
	return cmp.Or(failure, err)
}

// All lists each model once.
func (o Options) All(ctx context.Context, q query.Question) (Listing, error) {
	return o.list(ctx, q.AllowingComplex(), true, func(g *grammar.Grammar) (iter.Seq[[]formula.Lit], error) { return count.All(g), nil })
}

// Samples draws models.
func (o Options) Samples(ctx context.Context, q query.Question) (Listing, error) {
	return o.list(ctx, q, false, func(g *grammar.Grammar) (iter.Seq[[]formula.Lit], error) { return count.Samples(g, o.Seed) })
}

// first stops after n models, unless n is negative.
func first(n int64, models iter.Seq[[]formula.Lit]) iter.Seq[[]formula.Lit] {
	return func(yield func([]formula.Lit) bool) {
		left := n
		if left != 0 {
			models(func(model []formula.Lit) bool { left--; return yield(model) && left != 0 })
		}
	}
}

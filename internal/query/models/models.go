// Package models answers the questions that read a grammar: its models, their marginals, and itself.
package models

import (
	"context"
	"io"
	"iter"
	"math/big"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/ddnnf"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Options say how many models to list.
type Options struct {
	Number int64 // all if negative
	Seed   uint64

	inReply bool // a list that no reply of ask could hold is refused at once
}

// grammar returns the one to list models from, which may have to be distinct.
func (o Options) grammar(ctx context.Context, q query.Question, distinct bool) (*grammar.Grammar, error) {
	q.WarnOfMultiplier()
	g, err := q.Grammar(ctx)
	most := ask.MaxReplyBytes / int64(1+2*len(q.Vars().Shown()))
	if err == nil && o.inReply && (o.Number < 0 || o.Number > most) && (!distinct || count.Models(g).Cmp(big.NewInt(most)) > 0) {
		return nil, ask.ErrLongReply
	}
	return g, err
}

// All lists each model once.
func (o Options) All(ctx context.Context, q query.Question) (render.Listing, error) {
	g, err := o.grammar(ctx, q, true)
	if err != nil {
		return render.Listing{}, err
	}
	return render.Listing{Vars: g.Vars(), Models: first(o.Number, count.All(g))}, nil
}

// Samples draws models.
func (o Options) Samples(ctx context.Context, q query.Question) (render.Listing, error) {
	g, err := o.grammar(ctx, q, false)
	if err != nil {
		return render.Listing{}, err
	}
	samples, err := count.Samples(g, o.Seed)
	return render.Listing{Vars: g.Vars(), Models: first(o.Number, samples)}, err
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

// WriteGrammar prints the grammar as cfg, json, dot, nnf or d4.
func WriteGrammar(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
	g, err := q.Grammar(ctx)
	if err != nil {
		return err
	}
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

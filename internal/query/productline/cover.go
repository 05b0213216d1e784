// Package productline answers the questions of those who keep a feature model.
package productline

import (
	"context"
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/internal/cover"
	"github.com/cfsat/cfsat/internal/query/render"
)

// CoverOptions say which test suite is wanted.
type CoverOptions struct {
	Strength int
	Seed     uint64
}

// Cover lists few models that have, among them, every combination of Strength
// literals that some model has. It compiles nothing, and weights play no part.
func (o CoverOptions) Cover(ctx context.Context, q query.Question) (render.Listing, error) {
	if o.Strength < 1 || o.Strength > cover.MaxStrength {
		return render.Listing{}, &query.FieldError{Field: "strength", Cause: fmt.Sprintf("t must be from 1 to %d, not %d", cover.MaxStrength, o.Strength)}
	}
	q = q.Weightless()
	q.WarnOfMultiplier()
	models, err := coverOf(ctx, q, cover.Options{Strength: o.Strength, Seed: o.Seed})
	if err == nil && models == nil {
		err = errors.New("there is nothing to cover: the formula is unsatisfiable")
	}
	return render.Listing{Vars: q.Vars(), Models: models}, err
}

// coverOf passes a kept grammar by, since clauses are quicker to cover.
func coverOf(ctx context.Context, q query.Question, options cover.Options) (_ cover.Models, err error) {
	if stored := q.Input.Stored; stored != nil && stored.IsWhole() {
		g, err := stored.Under(stored.Vars(), q.Assumed()).Clean()
		if err != nil {
			return nil, err
		}
		return cover.OfGrammar(ctx, (*rules.Set)(g), q.Vars(), options)
	}
	f, err := q.Formula()
	if err != nil {
		return nil, err
	}
	options.Assume = q.Assumed()
	return cover.OfFormula(ctx, f, options)
}

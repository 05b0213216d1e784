package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query/internal/cover"
)

// Cover lists few models that have, among them, every combination of strength
// literals that some model has. It compiles nothing, and weights play no part.
func (q Question) Cover(ctx context.Context, strength int, seed uint64) (Listing, error) {
	if strength < 1 || strength > cover.MaxStrength {
		return Listing{}, &FieldError{"strength", fmt.Sprintf("t must be from 1 to %d, not %d", cover.MaxStrength, strength)}
	}
	q.warnOfMultiplier()
	options := cover.Options{Strength: strength, Seed: seed, Assume: q.options.Assume}
	var models cover.Models
	var err error
	if g := cmp.Or(q.stored, q.wider); g != nil {
		models, err = cover.OfGrammar(ctx, (*rules.Set)(g), q.vars(), options)
	} else {
		models, err = cover.OfFormula(ctx, q.formula, options)
	}
	if err == nil && models == nil {
		err = errors.New("there is nothing to cover: the formula is unsatisfiable")
	}
	return Listing{q.vars(), models}, err
}

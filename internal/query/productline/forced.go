package productline

import (
	"context"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/query"
)

// Forced returns the shown literals that all of a question's models have, and whether it has any.
// It is the part of Analyze that a configurator needs after each choice.
func Forced(ctx context.Context, q query.Question) (literals []formula.Lit, satisfiable bool, err error) {
	q = q.Weightless()
	t, err := theoryOf(ctx, q, q.Assumed(), func(detail.Constraint) bool { return false })
	if err != nil {
		return nil, false, err
	}
	consequences, err := t.Consequences(ctx)
	if consequences == nil {
		return nil, false, err
	}
	return consequences.Backbone(q.Vars().Shown()), true, nil
}

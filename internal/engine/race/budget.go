package race

import (
	"context"
	"errors"
)

// ErrOverBudget ends work that has used up the budget of its context.
var ErrOverBudget = errors.New("the work is over its budget")

type budgetKey struct{}

// Budgeted returns a context for so much work, on one thread. Unlike a deadline, it ends the same work at the same place.
func Budgeted(ctx context.Context, budget Cost) context.Context {
	return context.WithValue(ctx, budgetKey{}, &budget)
}

// MeterOf returns the meter that stops work once a context is done, or its budget is spent.
func MeterOf(ctx context.Context) Meter {
	left, budgeted := ctx.Value(budgetKey{}).(*Cost)
	return func(done, _ Cost) error {
		if budgeted {
			if *left -= done; *left < 0 {
				return ErrOverBudget
			}
		}
		return context.Cause(ctx)
	}
}

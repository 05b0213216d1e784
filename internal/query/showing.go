package query

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Named returns the variables under the names that files have for them, even where results go by numbers.
func (q Question) Named() *formula.Vars { return q.resolver().vars }

// Showing returns the question with more variables in its projection, if it has one.
func (q Question) Showing(more []formula.Var) (Question, error) {
	if !slices.ContainsFunc(more, func(v formula.Var) bool { return !q.asked.IsShown(v) }) {
		return q, nil
	}
	wider := q.asked.Project(append(q.asked.Shown(), more...)...)
	return q.over(wider), q.Input.requireKept(wider, nil)
}

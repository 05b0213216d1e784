// Package normal gives equal clauses one spelling.
package normal

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Clause sorts a clause in place and drops repeated literals. It returns nil
// and false for a tautology.
func Clause(clause []formula.Lit) ([]formula.Lit, bool) {
	slices.Sort(clause)
	clause = slices.Compact(clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == clause[i-1].Not() {
			return nil, false
		}
	}
	return clause, true
}

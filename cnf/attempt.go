package cnf

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// attempt lets a distribution that is too large on paper go ahead, on a budget.
// Over few variables, most ways through the terms reach a partial clause that an
// earlier way reached at the same place, and all that follows would be repeats.
type attempt struct {
	effort int64 // left, in literals looked at
	rests  lists.Table[int32]
	states lists.Table[formula.Lit]
	key    []formula.Lit
}

// storingCost weighs a literal that is kept against one that is only looked at.
// With it, the default limit allows under a second and about 100 MiB.
const storingCost = 4

func newAttempt(maxClauses int) *attempt {
	return &attempt{effort: 2 * int64(min(max(maxClauses, DefaultMaxClauses), 1<<30))}
}

// failed reports whether the budget ran out. A nil attempt has no budget.
func (a *attempt) failed() bool { return a != nil && a.effort < 0 }

func (a *attempt) spend(literals int, stored bool) {
	if a.effort -= int64(literals) + 1; stored {
		a.effort -= storingCost * int64(literals)
	}
}

// restID numbers what is left to do: the last operands of a term, and then an earlier rest.
func (a *attempt) restID(term int32, operands int, outer int32) int32 {
	id, added := a.rests.Intern(term, int32(operands), outer)
	a.spend(3, added)
	return id
}

// isNew reports whether a partial clause meets this node and this rest for the first time.
func (a *attempt) isNew(clause []formula.Lit, n node, rest int32) bool {
	a.key = append(a.key[:0], clause...)
	slices.Sort(a.key)
	a.key = append(a.key, formula.Lit(n), formula.Lit(rest))
	_, added := a.states.Intern(a.key...)
	a.spend(len(a.key), added)
	return added
}

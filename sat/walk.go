package sat

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/walk"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// walker is a local search: a full assignment that changes one flip at a time.
type walker interface {
	// Restart draws a new assignment, and returns how many flips it is worth.
	Restart(random *rand.Rand) (patience int64)
	Satisfied() bool
	// Choose returns false if no flip can help.
	Choose(random *rand.Rand) (formula.Var, bool)
	Flip(v formula.Var)
	Assignment() []bool
}

func newClauseWalk(c *cnf.CNF, greedy bool) *walk.Search {
	var clauses lists.Lists[formula.Lit]
	for i := range c.Len() {
		if clause, ok := normal.Clause(slices.Clone(c.Clause(i))); ok {
			clauses.Append(clause...)
		}
	}
	return walk.New(c.NumVars(), clauses, greedy)
}

func (o Options) walk(ctx context.Context, w walker) (result Result) {
	random := rand.New(rand.NewPCG(o.Seed, 0))
	patience, maxFlips := w.Restart(random), cmp.Or(o.MaxFlips, DefaultMaxFlips)
	for stats := &result.Stats; !w.Satisfied(); stats.Flips++ {
		v, hopeful := w.Choose(random)
		if !hopeful || atLimit(ctx, stats.Flips, maxFlips) {
			return result
		}
		if w.Flip(v); patience <= 0 && !w.Satisfied() {
			stats.Restarts++
			patience = w.Restart(random)
		}
		patience--
	}
	result.Status, result.Model = Satisfiable, w.Assignment()
	return result
}

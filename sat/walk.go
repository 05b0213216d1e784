package sat

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/cfsat/cfsat/formula"
)

// walker is a local search: a full assignment that changes one flip at a time.
type walker interface {
	// restart draws a new assignment, and returns how many flips it is worth.
	restart(random *rand.Rand) (patience int64)
	satisfied() bool
	// choose returns false if no flip can help.
	choose(random *rand.Rand) (formula.Var, bool)
	flip(v formula.Var)
	assignment() []bool
}

func (o Options) walk(ctx context.Context, w walker) (result Result) {
	random := rand.New(rand.NewPCG(o.Seed, 0))
	patience, maxFlips := w.restart(random), cmp.Or(o.MaxFlips, DefaultMaxFlips)
	for stats := &result.Stats; !w.satisfied(); stats.Flips++ {
		v, hopeful := w.choose(random)
		if !hopeful || atLimit(ctx, stats.Flips, maxFlips) {
			return result
		}
		if w.flip(v); patience <= 0 && !w.satisfied() {
			stats.Restarts++
			patience = w.restart(random)
		}
		patience--
	}
	result.Status, result.Model = Satisfiable, w.assignment()
	return result
}

// lottery finds a variable of the least cost, fairly among equals.
type lottery struct {
	winner formula.Var
	cost   int64
	ties   int
}

func (l *lottery) enter(v formula.Var, cost int64, random *rand.Rand) {
	if l.ties == 0 || cost < l.cost {
		l.cost, l.ties = cost, 0
	}
	if cost == l.cost {
		if l.ties++; random.IntN(l.ties) == 0 {
			l.winner = v
		}
	}
}

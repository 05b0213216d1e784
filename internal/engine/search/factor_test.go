package search

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Only a long search is factored, so small formulas need a push to get there.
func TestFactoringKeepsTheWeight(t *testing.T) {
	ctx, factored := context.Background(), 0
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Circuit(8+roll(3), 3+roll(8))
		if roll(2) == 1 {
			f = roll.Rules(11)
		}
		f, _ = roll.Question(f)
		exact := algebra.NewExact(f.Vars())
		in, fixed := trial.Problem(f, exact)
		p := trial.Clauses(t, in)
		require.NoError(t, p.Reduce(ctx, reduce.ForSearch))
		if p.Unsatisfiable {
			require.Empty(t, oracle.Models(f))
			return
		}
		plain := newLayout(p)
		c := (&planner{problem: p}).newCandidate(plain.factored(plain.graph(true).Improve(10_000)), 10_000)
		if len(c.layout.variables) > len(plain.variables) {
			factored++
		}
		r := newRun(planner{problem: p, plain: c}, exact, Options[algebra.Int]{Progress: func(float64) {}}, &workMeter{crew: race.NewCrew(1), meter: trial.Unmetered})
		(&worker[algebra.Int]{run: r}).search()
		require.Equal(t, oracle.Weight(f.Vars(), oracle.Models(f)...).String(), exact.Rat(r.value.Mul(fixed)).String())
	})
	require.Greater(t, factored, 100)
}

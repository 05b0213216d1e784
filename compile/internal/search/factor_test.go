package search

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/compile/internal/trial"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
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
		part, exact := rewrite.Part{Formula: f, Outer: oracle.Names(f.Vars().Len()).Shown()}, algebra.NewExact(f.Vars())
		clauses, err := Encode(ctx, f)
		require.NoError(t, err)
		in, spoken := structure.NewInput(part, exact.Indifferent)
		p := newProblem(in, clauses, nil)
		require.NoError(t, p.Simplify(ctx))
		if p.Unsatisfiable {
			require.Empty(t, oracle.Models(f))
			return
		}
		plain := newLayout(p)
		c := newCandidate(plain.factored(plain.graph(true).Improve(10_000)), 10_000)
		if len(c.layout.variables) > len(plain.variables) {
			factored++
		}
		r := newRun(planner{problem: p, plain: c}, exact, Options[algebra.Int]{Progress: func(float64) {}}, &ledger{meter: trial.Unmetered})
		(&worker[algebra.Int]{run: r}).search()
		require.Equal(t, oracle.Weight(f.Vars(), oracle.Models(f)...).String(), exact.Rat(r.value.Mul(exact.Word(spoken, nil))).String())
	})
	require.Greater(t, factored, 100)
}

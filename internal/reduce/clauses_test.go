package reduce_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// weigh adds up a problem's models by its truth table, and checks its sample on the way.
func weigh(t require.TestingT, p *reduce.Clauses, a *algebra.Exact, fixed algebra.Int) *big.Rat {
	if p.Unsatisfiable {
		return new(big.Rat)
	}
	f, sum := (&oracle.Clauses{NumVars: len(p.Variables), List: p.List}).Formula(), a.Zero()
	require.True(t, oracle.Holds(f, func(v formula.Var) bool { return p.Variables[v].Sample }))
	var shown []formula.Var
	for v, variable := range p.Variables {
		if !variable.Hidden {
			shown = append(shown, formula.Var(v))
		}
	}
	for _, model := range oracle.Models(f.WithVars(f.Vars().Project(shown...))) {
		var word []formula.Lit
		for _, l := range model {
			word = p.Spell(word, l)
		}
		sum = sum.Add(a.Word(word, nil))
	}
	return a.Rat(sum.Mul(fixed).Mul(a.Word(p.Fixed, nil)))
}

func problemOf(t require.TestingT, f *formula.Formula, a *algebra.Exact) (*reduce.Clauses, algebra.Int) {
	in, fixed := trial.Problem(f, a)
	p := trial.Clauses(t, in)
	return p, fixed
}

func TestEveryDepthKeepsTheWeight(t *testing.T) {
	ctx, deeper := context.Background(), 0
	oracle.Check(t, 700, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Structured().Formula())
		a, want := algebra.NewExact(f.Vars()), oracle.Weight(f.Vars(), oracle.Models(f)...).String()
		p, fixed := problemOf(t, f, a)
		require.NoError(t, p.Reduce(ctx, reduce.ForSearch))
		if !p.Unsatisfiable {
			deep, err := p.Resume(1 << (4 * roll(6)))
			require.NoError(t, err)
			require.Equal(t, want, weigh(t, deep, a, fixed).String(), "deepened")
			deeper += len(p.Variables) - len(deep.Variables)
		}
		require.Equal(t, want, weigh(t, p, a, fixed).String(), "simplified")

		for _, goal := range []reduce.Goal{reduce.ForBounds, reduce.ForEstimate} {
			p, fixed = problemOf(t, f, a)
			require.NoError(t, p.Reduce(ctx, goal))
			require.Equal(t, want, weigh(t, p, a, fixed).String(), "hidden")
		}
	})
	require.Greater(t, deeper, 30)
}

func TestNarrowingLeavesACircuitItsInputs(t *testing.T) {
	roll, c := oracle.Seeded(1), &oracle.Clauses{NumVars: 20}
	for range 300 {
		a, b, and := roll.Literal(c.NumVars), roll.Literal(c.NumVars), formula.Var(c.NumVars).Lit(true)
		c.NumVars, c.List = c.NumVars+1, append(c.List, [][]formula.Lit{{and.Not(), a}, {and.Not(), b}, {and, a.Not(), b.Not()}}...)
	}
	f := roll.Disguised(c, 0).Formula()
	a := algebra.NewExact(f.Vars())
	p, _ := problemOf(t, f, a)
	require.NoError(t, p.Reduce(context.Background(), reduce.ForEstimate))
	require.Empty(t, p.List)
	require.Len(t, p.Variables, 20)
}

// The engines that race for a formula each simplify a problem of their own, made from the same meanings.
func TestProblemsShareNoLiteralsThatTheyGain(t *testing.T) {
	literal := func(v formula.Var) formula.Lit { return v.Lit(true) }
	shared := append(make([]formula.Lit, 0, 8), literal(0))
	mergedWith := func(copied formula.Var) *reduce.Clauses {
		p := &reduce.Clauses{Variables: make([]reduce.Variable, 3)}
		p.Variables[0].Literals, p.Variables[1].Literals, p.Variables[2].Literals = shared, []formula.Lit{literal(1)}, []formula.Lit{literal(2)}
		p.Add(literal(0), literal(copied).Not())
		p.Add(literal(0).Not(), literal(copied))
		p.Add(literal(1), literal(2))
		require.NoError(t, p.Reduce(t.Context(), reduce.ForDense))
		return p
	}
	first, second := mergedWith(1), mergedWith(2)
	require.Equal(t, []formula.Lit{literal(0), literal(1)}, first.Variables[0].Literals)
	require.Equal(t, []formula.Lit{literal(0), literal(2)}, second.Variables[0].Literals)
}

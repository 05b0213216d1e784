package simplify_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile/internal/search"
	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/compile/internal/trial"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// weigh adds up a problem's models by its truth table, and checks its sample on the way.
func weigh(t require.TestingT, p *simplify.Problem, a *algebra.Exact, spoken algebra.Int) *big.Rat {
	if p.Unsatisfiable {
		return new(big.Rat)
	}
	f, sum := (&oracle.Clauses{NumVars: len(p.Variables), List: p.Clauses}).Formula(), a.Zero()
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
			word = p.Say(word, l)
		}
		sum = sum.Add(a.Word(word, nil))
	}
	return a.Rat(sum.Mul(spoken).Mul(a.Word(p.Spoken, nil)))
}

func problemOf(t require.TestingT, f *formula.Formula, a *algebra.Exact) (*simplify.Problem, algebra.Int) {
	in, spoken := trial.Input(f, a)
	p, err := search.NewProblem(context.Background(), in, nil)
	require.NoError(t, err)
	return p, spoken
}

func TestEveryDepthKeepsTheWeight(t *testing.T) {
	ctx, deeper := context.Background(), 0
	oracle.Check(t, 700, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Structured().Formula())
		a, want := algebra.NewExact(f.Vars()), oracle.Weight(f.Vars(), oracle.Models(f)...).String()
		p, spoken := problemOf(t, f, a)
		require.NoError(t, p.Simplify(ctx))
		if !p.Unsatisfiable {
			deep, err := p.Deepened(1 << (4 * roll(6)))
			require.NoError(t, err)
			require.Equal(t, want, weigh(t, deep, a, spoken).String(), "deepened")
			deeper += len(p.Variables) - len(deep.Variables)
		}
		require.Equal(t, want, weigh(t, p, a, spoken).String(), "simplified")

		for _, hide := range []func(*simplify.Problem, context.Context, int64) error{(*simplify.Problem).Narrow, (*simplify.Problem).HideDefined} {
			p, spoken = problemOf(t, f, a)
			require.NoError(t, hide(p, ctx, 1<<20))
			require.Equal(t, want, weigh(t, p, a, spoken).String(), "hidden")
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
	require.NoError(t, p.Narrow(context.Background(), 1<<24))
	require.Empty(t, p.Clauses)
	require.Len(t, p.Variables, 20)
}

// The engines that race for a formula each simplify a problem of their own, made from the same meanings.
func TestProblemsShareNoLiteralsThatTheyGain(t *testing.T) {
	literal := func(v formula.Var) formula.Lit { return v.Lit(true) }
	shared := append(make([]formula.Lit, 0, 8), literal(0))
	mergedWith := func(copied formula.Var) *simplify.Problem {
		p := &simplify.Problem{Variables: make([]simplify.Variable, 3)}
		p.Variables[0].Speaks, p.Variables[1].Speaks, p.Variables[2].Speaks = shared, []formula.Lit{literal(1)}, []formula.Lit{literal(2)}
		p.Add(literal(0), literal(copied).Not())
		p.Add(literal(0).Not(), literal(copied))
		p.Add(literal(1), literal(2))
		require.NoError(t, p.Settle(t.Context()))
		return p
	}
	first, second := mergedWith(1), mergedWith(2)
	require.Equal(t, []formula.Lit{literal(0), literal(1)}, first.Variables[0].Speaks)
	require.Equal(t, []formula.Lit{literal(0), literal(2)}, second.Variables[0].Speaks)
}

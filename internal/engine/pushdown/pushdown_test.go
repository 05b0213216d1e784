package pushdown_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/pushdown"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/pda"
	"github.com/cfsat/cfsat/testgen"
)

var shapes = []testgen.Shape{testgen.Random, testgen.Flat, testgen.Deep, testgen.CNF}

func generate(t require.TestingT, options testgen.Options) *formula.Formula {
	f, err := testgen.Generate(options)
	require.NoError(t, err)
	return f
}

func plan(t require.TestingT, f *formula.Formula, newPlan func(*pda.PDA) (*pushdown.Plan, error)) *pushdown.Plan {
	plan, err := newPlan(oracle.PDA(t, f))
	require.NoError(t, err)
	return plan
}

func count(t require.TestingT, plan *pushdown.Plan, options pushdown.Options) pushdown.Result[algebra.Int] {
	result, err := pushdown.Run(context.Background(), plan, algebra.Count{}, options)
	require.NoError(t, err)
	return result
}

// Few variables in many occurrences make gaps, known bits and unread variables common.
func TestWeightsAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 1500, func(t require.TestingT, roll oracle.Dice) {
		vars := 4 + roll(6)
		f, _ := roll.Question(generate(t, testgen.Options{Length: vars + 4 + roll(30), Vars: vars, Crossings: roll(4),
			Shape: shapes[roll(len(shapes))], Seed: uint64(roll(1 << 20)), Unplanted: roll(2) == 0}))
		models, exact := oracle.Models(f), algebra.NewExact(f.Vars())
		result, err := pushdown.Run(context.Background(), plan(t, f, pushdown.NewPlan), exact, pushdown.Options{})
		require.NoError(t, err)
		require.Equal(t, len(models) > 0, result.Satisfiable, f)
		require.Equal(t, oracle.Weight(f.Vars(), models...).String(), exact.Rat(result.Value).String(), f)
	})
}

// The plan of bits has no gaps and drops no occurrence, so it joins other stretches.
func TestBothPlansAgreeOnLongFormulas(t *testing.T) {
	oracle.Check(t, 40, func(t require.TestingT, roll oracle.Dice) {
		f := generate(t, testgen.Options{Length: 100 + roll(500), Crossings: roll(4), Shape: shapes[roll(len(shapes))], Seed: uint64(roll(1000))})
		words, bits := plan(t, f, pushdown.NewPlan), plan(t, f, pushdown.NewPlanOfBits)
		require.Zero(t, count(t, words, pushdown.Options{}).Value.Cmp(count(t, bits, pushdown.Options{}).Value))
	})
}

func TestBitsThatDecideNothingNeedNoRules(t *testing.T) {
	for text, want := range map[string]int64{"a & (b | c) & (x | -x) | y | -y": 32, "(a | b) & x & -x": 0} {
		result := count(t, plan(t, oracle.Parse(t, text), pushdown.NewPlan), pushdown.Options{})
		require.Equal(t, want, result.Value.Big().Int64(), text)
		require.Zero(t, result.Rules, text)
	}
}

func TestRulesStayInProportionToTheLength(t *testing.T) {
	const length = 20_000
	for _, shape := range shapes {
		f := generate(t, testgen.Options{Length: length, Shape: shape})
		require.Less(t, count(t, plan(t, f, pushdown.NewPlan), pushdown.Options{}).Rules, int64(3*length), shape)
	}
}

func TestProgressRisesAndTheBudgetStopsARun(t *testing.T) {
	long := plan(t, generate(t, testgen.Options{Length: 50_000, Shape: testgen.Flat}), pushdown.NewPlan)
	var shares []float64
	rules := count(t, long, pushdown.Options{Progress: func(share float64) { shares = append(shares, share) }}).Rules
	require.InEpsilon(t, rules/4096, len(shares), 0.2)
	require.IsNonDecreasing(t, append(shares, 1))
	_, err := pushdown.Run(context.Background(), long, algebra.Count{}, pushdown.Options{MaxWork: rules / 2})
	require.ErrorIs(t, err, pushdown.ErrTooWide)
}

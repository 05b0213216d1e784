package hashing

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

func estimate(t require.TestingT, f *formula.Formula, epsilon float64, seed int) Result {
	in, _ := trial.Problem(f, algebra.Count{})
	p := trial.Clauses(t, in)
	result, err := Run(context.Background(), p, Options{Epsilon: epsilon, Delta: 0.2, Seed: uint64(seed), Meter: trial.Unmetered})
	require.NoError(t, err)
	return result
}

func within(got *big.Int, want int, epsilon float64) bool {
	ratio, _ := new(big.Rat).SetFrac(got, big.NewInt(int64(want))).Float64()
	return ratio <= 1+epsilon && 1/ratio <= 1+epsilon
}

func TestEstimatesKeepTheGuarantee(t *testing.T) {
	estimates, misses := 0, 0
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Structured().Formula())
		if roll(2) == 1 {
			f = roll.CNF(12, 5+roll(15), 3, 4)
		}
		want, epsilon := len(oracle.Models(f)), []float64{0.3, 0.8, 2, 4, 6}[roll(5)]
		if got := estimate(t, f, epsilon, roll(1000)); got.Exact {
			require.Equal(t, int64(want), got.Count.Int64())
		} else if estimates++; !within(got.Count, want, epsilon) {
			misses++
		}
	})
	require.Greater(t, estimates, 200)
	require.Less(t, misses, estimates/20, "the bound is a fifth, and far from tight")
}

func TestPermutationsOverManySeeds(t *testing.T) {
	f, distinct := oracle.Dice(func(int) int { return 0 }).Placement(6, 6).Formula(), map[int64]bool{}
	for seed := range 20 {
		got := estimate(t, f, 0.8, seed).Count
		require.True(t, within(got, 720, 0.8), "seed %d gives %v", seed, got)
		distinct[got.Int64()] = true
	}
	require.Greater(t, len(distinct), 2)
}

func TestThePlanIsApproxMCs(t *testing.T) {
	usual := newPlan(0.8, 0.2)
	require.Equal(t, [2]int{72, 3}, [2]int{usual.threshold, usual.rounds})
	require.Equal(t, 19, newPlan(0.8, 0.001).rounds)
}

func TestWeightsBecomeModels(t *testing.T) {
	for yes := range int64(10) {
		for no := range int64(10) {
			weights := [2]*big.Rat{big.NewRat(yes, 6), big.NewRat(no, 4)}
			ratio, ok := NewRatio(weights[0], weights[1])
			require.True(t, ok)
			p := &reduce.Clauses{Variables: make([]reduce.Variable, 1)}
			Weigh(p, 0, ratio)
			f := (&oracle.Clauses{NumVars: len(p.Variables), List: p.List}).Formula()
			for l, want := range weights {
				got := big.NewRat(int64(len(oracle.Models(f, formula.Lit(l)))), 1)
				require.Equal(t, want.String(), got.Mul(got, ratio.Unit).String())
			}
		}
	}
}

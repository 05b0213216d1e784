package compile_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// beside conjoins f with an easy formula over other variables, and weighs some variables.
func beside(f *formula.Formula, roll oracle.Dice, weighted bool) *formula.Formula {
	c := &oracle.Clauses{NumVars: f.Vars().Len() + 3}
	for _, clause := range f.Operands(f.Root()) {
		var literals []formula.Lit
		for _, operand := range f.Operands(clause) {
			literals = append(literals, operand.Lit())
		}
		c.List = append(c.List, literals)
	}
	last := formula.Var(c.NumVars - 1)
	c.List = append(c.List, []formula.Lit{last.Lit(true), (last - 1).Lit(false)})
	if f = c.Formula(); !weighted {
		return f
	}
	weights := map[formula.Lit]*big.Rat{}
	for _, v := range []formula.Var{0, 1, 2, 3, last, last - 2} {
		weights[v.Lit(true)], weights[v.Lit(false)] = big.NewRat(int64(1+roll(3)), 4), big.NewRat(int64(1+roll(3)), 2)
	}
	return f.WithVars(f.Vars().WithWeights(weights))
}

func TestEstimatesOfWhatCannotBeCounted(t *testing.T) {
	ctx := context.Background()
	for seed := range 4 {
		// The long clauses take away less than a twentieth of the weight.
		roll := oracle.Seeded(seed)
		f := beside(roll.CNF(120, 300, 14, 14), roll, seed%2 == 1)
		easy := f.WithRoot(f.Operands(f.Root())[300])
		options := compile.Options{Threads: 1, Assume: []formula.Lit{roll.Literal(70)}}
		about, err := compile.Weight(ctx, easy, options)
		require.NoError(t, err)
		got, exact, err := compile.Estimate(ctx, f, compile.Tolerance{Epsilon: 0.8, Delta: 0.2, Seed: uint64(seed)}, options)
		require.NoError(t, err)
		ratio, _ := got.Quo(got, about).Float64()
		require.True(t, !exact && ratio > 0.7 && ratio < 1.4, "seed %d: %v", seed, ratio)

		got, exact, err = compile.Estimate(ctx, easy, compile.Tolerance{Epsilon: 0.8, Delta: 0.2}, options)
		require.NoError(t, err)
		require.True(t, exact && got.Cmp(about) == 0)
	}
}

func TestBoundsTightenAroundTheTruth(t *testing.T) {
	ctx, told := context.Background(), 0
	for seed := range 4 {
		roll := oracle.Seeded(seed)
		f := beside(roll.CNF(60, 190, 3, 3), roll, seed%2 == 1)
		options := compile.Options{Threads: 1, Assume: []formula.Lit{roll.Literal(60)}}
		want, err := compile.Weight(ctx, f, options)
		require.NoError(t, err)
		low, high := new(big.Float), new(big.Float).SetInf(false)
		options.Tighten, options.Bounds = true, func(l, h *big.Float) {
			require.True(t, low.Cmp(l) <= 0 && l.Cmp(want) <= 0 && want.Cmp(h) <= 0 && h.Cmp(high) <= 0, "seed %d: %v, %v, %v", seed, l, want, h)
			low, high, told = l, h, told+1
		}
		again, err := compile.Weight(ctx, f, options)
		require.NoError(t, err)
		require.Equal(t, want.Text('e', 20), again.Text('e', 20))
	}
	require.Greater(t, told, 40)
}

func TestEstimateRefusesWhatItCannotTake(t *testing.T) {
	f, usual := oracle.Parse(t, "a | b"), compile.Tolerance{Epsilon: 0.8, Delta: 0.2}
	estimate := func(f *formula.Formula, weight *big.Rat) (bool, error) {
		weighted := f.WithVars(f.Vars().WithWeights(map[formula.Lit]*big.Rat{2: weight, 3: big.NewRat(1, 1)}))
		_, exact, err := compile.Estimate(context.Background(), weighted, usual, compile.Options{})
		return exact, err
	}
	_, err := estimate(f, big.NewRat(-1, 2))
	require.ErrorContains(t, err, "the weights of b: they are negative")
	long := new(big.Rat).SetFloat64(1e-30)
	exact, err := estimate(f, long)
	require.True(t, exact, err)
	_, err = estimate(oracle.Seeded(1).CNF(120, 300, 14, 14), long)
	require.ErrorContains(t, err, "their ratio has more than 64 bits")
	for _, tolerance := range []compile.Tolerance{{Epsilon: 0, Delta: 0.2}, {Epsilon: 1, Delta: 0}, {Epsilon: 1, Delta: 1}} {
		_, _, err := compile.Estimate(context.Background(), f, tolerance, compile.Options{})
		require.ErrorContains(t, err, "must be")
	}
}

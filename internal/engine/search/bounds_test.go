package search

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// requireBounds follows the ranges until they near, and returns how many there were.
func requireBounds(t require.TestingT, f *formula.Formula, truth *big.Rat, cacheBytes int64) (told int) {
	a := algebra.NewRounded(f.Vars())
	in, factor := trial.Problem(f, a)
	want := algebra.FromRat(truth)
	slack := algebra.FromRat(big.NewRat(1e18+1, 1e18))
	var last Range
	require.NoError(t, Bound(context.Background(), trial.Clauses(t, in), a, cacheBytes, trial.Unmetered, func(r Range) {
		require.LessOrEqual(t, factor.Mul(r.Low).Cmp(want.Mul(slack)), 0)
		require.GreaterOrEqual(t, factor.Mul(r.High).Mul(slack).Cmp(want), 0)
		last, told = r, told+1
	}))
	require.Equal(t, last.Low, last.High)
	return told
}

func TestBoundsHoldAtEveryStop(t *testing.T) {
	open := 0
	oracle.Check(t, 600, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Structured().Formula()
		if roll(3) == 0 {
			f = roll.Circuit(10, 12)
		}
		if f, _ = roll.Question(f); !algebra.Cancels(f.Vars()) {
			open += requireBounds(t, f, oracle.Weight(f.Vars(), oracle.Models(f)...), trial.Memory) - 1
		}
	})
	require.Greater(t, open, 100)
}

func TestBoundsHoldInLongSearches(t *testing.T) {
	told := 0
	for seed := range 30 {
		roll := oracle.Seeded(seed)
		f, _ := roll.Question([]*formula.Formula{roll.CNF(45, 150, 3, 3), roll.Circuit(30, 70)}[seed%2])
		if algebra.Cancels(f.Vars()) {
			continue
		}
		exact := algebra.NewExact(f.Vars())
		in, fixed := trial.Problem(f, exact)
		result, err := Run(context.Background(), trial.Clauses(t, in), exact,
			Options[algebra.Int]{CacheBytes: trial.Memory, Crew: race.NewCrew(1), Meter: trial.Unmetered, Progress: func(float64) {}})
		require.NoError(t, err)
		told += requireBounds(t, f, exact.Rat(result.Value.Mul(fixed)), 1<<(20+seed%5))
	}
	require.Greater(t, told, 300)
}

func TestBoundsCloseInOnARareEvent(t *testing.T) {
	const events = 150
	roll, weights := oracle.Seeded(1), map[formula.Lit]*big.Rat{}
	var b formula.Builder
	var cutSets []formula.Ref
	for v := range formula.Var(events) {
		weights[v.Lit(true)], weights[v.Lit(false)] = big.NewRat(1, 10_000), big.NewRat(9_999, 10_000)
		for range 3 {
			cutSets = append(cutSets, b.And(v.Ref(), formula.Var(roll(events)).Ref(), formula.Var(roll(events)).Ref()))
		}
	}
	f := b.Build(oracle.Names(events).WithWeights(weights), b.Or(cutSets...))
	a, near, agreed := algebra.NewRounded(f.Vars()), algebra.FromRat(big.NewRat(102, 100)), errors.New("they agree")
	in, _ := trial.Problem(f, a)
	var work float64
	var verdict error
	err := Bound(context.Background(), trial.Clauses(t, in), a, trial.Memory, func(done, _ float64) error {
		if work += done; work > 1e9 {
			return errors.New("the bounds are slow to close")
		}
		return verdict
	}, func(r Range) {
		if r.High.Cmp(r.Low.Mul(near)) < 0 {
			verdict = agreed
		}
	})
	require.ErrorIs(t, err, agreed)
}

package plan

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// apart returns random parts, each of so many variables, with the given numbers of clauses.
func apart(roll oracle.Dice, vars, length int, clauses ...int) *formula.Formula {
	var b formula.Builder
	var conjuncts []formula.Ref
	for part, n := range clauses {
		for range n {
			clause := make([]formula.Ref, length)
			for i := range clause {
				clause[i] = (roll.Literal(vars) + formula.Lit(2*vars*part)).Ref()
			}
			conjuncts = append(conjuncts, b.Or(clause...))
		}
	}
	return b.Build(oracle.Names(vars*len(clauses)), b.And(conjuncts...))
}

func TestPartsAheadAgainstTruthTables(t *testing.T) {
	defer func(choice int) { eager.Choice = choice }(eager.Choice)
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		eager.Choice = 1 + roll(64)
		f, assumed := roll.Question(apart(roll, 4, 3, 1+roll(12), 1+roll(12), 1+roll(24)))
		set, err := Grammar(context.Background(), f, Options{Threads: 2 + roll(3), Assume: assumed})
		require.NoError(t, err)
		require.Equal(t, oracle.Models(f, assumed...), oracle.Sorted(count.All((*grammar.Grammar)(set))))
	})
}

func TestPartsAheadGiveTheSameRules(t *testing.T) {
	requireSameGrammar(t, apart(oracle.Seeded(1), 26, 3, 5, 75, 80, 75, 85), Auto)
	requireSameGrammar(t, apart(oracle.Seeded(2), 18, 4, slices.Repeat([]int{120}, 2*partsPerThread+3)...), Search)
	requireSameGrammar(t, apart(oracle.Seeded(3), 26, 3, 80, 300, 400), Auto) // the second has no model
}

func TestPartsAheadTellTheSame(t *testing.T) {
	type told struct {
		Parts  []Part
		Shares []float64
		Work   race.Cost
		Err    error
	}
	f := apart(oracle.Seeded(1), 30, 3, 80, 80, 80, 80)
	compile := func(threads int, budget race.Cost, memory int64) (all told) {
		options := Options{Threads: threads, CacheBytes: memory,
			Report:   func(p Part) { all.Parts = append(all.Parts, p) },
			Progress: func(share float64) { all.Shares = append(all.Shares, share) }}
		r, err := Support(race.Budgeted(t.Context(), budget), f, options, Any)
		all.Work, all.Err = r.Work, err
		return all
	}
	const ample, scarce = 1 << 30, 1 << 16 // in which every thread waits for its turn
	whole := compile(1, 1e12, ample)
	require.Len(t, whole.Parts, 4)
	require.Equal(t, whole, compile(3, 1e12, ample))
	require.Equal(t, compile(1, 1e12, scarce), compile(3, 1e12, scarce))
	half := compile(1, whole.Work/2, ample)
	require.ErrorIs(t, half.Err, race.ErrOverBudget)
	require.Equal(t, half, compile(3, whole.Work/2, ample))
}

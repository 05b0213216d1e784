package cover

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func listed(t require.TestingT) func(Models, error) [][]formula.Lit {
	return func(models Models, err error) [][]formula.Lit {
		if require.NoError(t, err); models == nil {
			return nil
		}
		return oracle.Sorted(models)
	}
}

// combinationsOf returns every set of up to t literals that some model has.
func combinationsOf(models [][]formula.Lit, t int) map[[MaxStrength]formula.Lit]bool {
	all := map[[MaxStrength]formula.Lit]bool{}
	var extend func(c [MaxStrength]formula.Lit, length int, rest []formula.Lit)
	extend = func(c [MaxStrength]formula.Lit, length int, rest []formula.Lit) {
		all[c] = true
		for i := 0; length < t && i < len(rest); i++ {
			c[length] = rest[i] + 1
			extend(c, length+1, rest[i+1:])
		}
	}
	for _, model := range models {
		extend([MaxStrength]formula.Lit{}, 0, model)
	}
	return all
}

func TestCoversHaveTheCombinationsOfTheTruthTable(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question([]func() *formula.Formula{
			func() *formula.Formula { return roll.Formula(8, 20) },
			func() *formula.Formula { return roll.CNF(9, 25, 3, 4) },
			func() *formula.Formula { return roll.Circuit(7, 25) },
			func() *formula.Formula { return roll.Rules(9) },
		}[roll(4)]())
		models, options := oracle.Models(f, assumed...), Options{Strength: 1 + roll(4), Seed: uint64(roll(5)), Assume: assumed}
		g, err := compile.Grammar(context.Background(), f.WithVars(oracle.Names(f.Vars().Len())), compile.Options{})
		require.NoError(t, err)
		for _, find := range []func() (Models, error){
			func() (Models, error) { return OfFormula(context.Background(), f, options) },
			func() (Models, error) {
				return OfGrammar(context.Background(), (*rules.Set)(g), f.Vars(), options)
			},
		} {
			suite := listed(t)(find())
			for _, test := range suite {
				require.True(t, slices.ContainsFunc(models, func(m []formula.Lit) bool { return slices.Equal(m, test) }), "%v is no model of %v", test, f)
			}
			require.Len(t, combinationsOf(suite, options.Strength), len(combinationsOf(models, options.Strength)), "%v", f)
			require.LessOrEqual(t, len(suite), len(models))
		}
	})
}

func free(n int) *formula.Formula { return new(formula.Builder).Build(oracle.Names(n), formula.True) }

// These have more combinations than a batch holds.
func TestLargeCoversAreComplete(t *testing.T) {
	for strength, n := range map[int]int{2: 520, 3: 76} {
		suite := listed(t)(OfFormula(t.Context(), free(n), Options{Strength: strength}))
		want := map[int]int{2: 1 + 2*n + 2*n*(n-1), 3: 1 + 2*n + 2*n*(n-1) + 4*n*(n-1)*(n-2)/3}[strength]
		require.Equal(t, want, len(combinationsOf(suite, strength)), fmt.Sprint("strength ", strength))
	}
}

func TestASeedRepeatsItsCover(t *testing.T) {
	find := func(seed uint64) [][]formula.Lit {
		return listed(t)(OfFormula(t.Context(), free(30), Options{Strength: 2, Seed: seed}))
	}
	require.Equal(t, find(1), find(1))
	require.NotEqual(t, find(1), find(2))
}

func TestLimits(t *testing.T) {
	_, err := OfFormula(t.Context(), free(1000), Options{Strength: 5})
	require.ErrorIs(t, err, formula.ErrTooLarge)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = OfFormula(ctx, free(1000), Options{Strength: 3})
	require.ErrorIs(t, err, context.Canceled)
}

// Large groups of alternatives make the sketch give up.
func TestCoversOfLargeGroupsAreCompleteAndSmall(t *testing.T) {
	sizes := append([]int{70, 60}, slices.Repeat([]int{40}, 35)...)
	var b formula.Builder
	var groups []formula.Ref
	n, want := 0, 0
	for _, size := range sizes {
		var members []formula.Ref
		for v := range formula.Var(size) {
			members = append(members, (formula.Var(n) + v).Ref())
		}
		groups, want, n = append(groups, b.Between(1, 1, members...)), want+4*n*size+3*size*(size-1)/2, n+size
	}
	f := b.Build(oracle.Names(n), b.And(groups...))
	models, err := OfFormula(t.Context(), f, Options{Strength: 2, Rough: true})
	require.NoError(t, err)
	tests := NewTests(f.Vars())
	for model := range models {
		tests.Add(model)
	}
	covered, err := tests.Combinations(t.Context(), 2)
	require.NoError(t, err)
	require.EqualValues(t, want, covered)
	require.Less(t, len(tests.rows), 70*60*3/2)
}

func TestDraftsKnowTheirCoverage(t *testing.T) {
	var drafts []Draft
	final := listed(t)(OfFormula(t.Context(), free(12), Options{Strength: 2, Report: func(d Draft) { drafts = append(drafts, d) }}))
	all := float64(len(combinationsOf(final, 2)))
	for _, draft := range drafts {
		rows := oracle.Sorted(draft.Models)
		require.Len(t, rows, draft.Size)
		require.InDelta(t, float64(len(combinationsOf(rows, 2)))/all, draft.Coverage, 0.05)
		require.True(t, draft.Coverage < 1 || float64(len(combinationsOf(rows, 2))) == all)
	}
	require.EqualValues(t, 1, drafts[len(drafts)-1].Coverage)
}

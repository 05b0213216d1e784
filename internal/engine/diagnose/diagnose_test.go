package diagnose

import (
	"context"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/sat"
)

// The combined test checks small inputs against truth tables. These are large enough
// for conflicts and learning, and are checked by a fresh solver for each question.
type sample struct {
	t           require.TestingT
	f           *formula.Formula
	constraints []formula.Ref
	*Theory
}

func draw(t require.TestingT, roll oracle.Dice, mostClauses int) sample {
	f := roll.CNF(25, 70+roll(mostClauses-70), 3, 3)
	if roll(3) == 2 {
		f = roll.Rules(25)
	}
	constraints := rewrite.Conjuncts(f, f.Root())
	theory, err := New(context.Background(), f, nil, constraints)
	require.NoError(t, err)
	return sample{t, f, constraints, theory}
}

func (s sample) possible(constraints []formula.Ref, literals ...formula.Lit) bool {
	b, conjuncts := rewrite.Extend(s.f), slices.Clone(constraints)
	for _, l := range literals {
		conjuncts = append(conjuncts, l.Ref())
	}
	result, err := sat.Solve(context.Background(), b.Build(s.f.Vars(), b.And(conjuncts...)), sat.Options{})
	require.NoError(s.t, err)
	return result.Status == sat.Satisfiable
}

func without[T any](items []T, i int) []T { return slices.Delete(slices.Clone(items), i, i+1) }

func literals(roll oracle.Dice, n int) (drawn []formula.Lit) {
	for range n {
		drawn = append(drawn, roll.Literal(25))
	}
	return drawn
}

func TestConflictsAreMinimal(t *testing.T) {
	oracle.Check(t, 40, func(t require.TestingT, roll oracle.Dice) {
		s, assumed := draw(t, roll, 140), literals(roll, roll(6))
		conflict, err := s.Conflict(context.Background(), assumed)
		require.NoError(t, err)
		if require.Equal(t, s.possible(s.constraints, assumed...), conflict == nil); conflict == nil {
			return
		}
		var named []formula.Ref
		for _, i := range conflict.Constraints {
			named = append(named, s.constraints[i])
		}
		require.Subset(t, assumed, conflict.Assumed)
		require.False(t, s.possible(named, conflict.Assumed...))
		for i := range named {
			require.True(t, s.possible(without(named, i), conflict.Assumed...))
		}
		for i := range conflict.Assumed {
			require.True(t, s.possible(named, without(conflict.Assumed, i)...))
		}
	})
}

func TestRepairsAreSmallest(t *testing.T) {
	oracle.Check(t, 40, func(t require.TestingT, roll oracle.Dice) {
		s, assumed := draw(t, roll, 110), distinct(literals(roll, 9))
		drop, possible, err := s.Repair(context.Background(), assumed)
		require.NoError(t, err)
		if require.Equal(t, s.possible(s.constraints), possible); !possible {
			return
		}
		require.True(t, s.possible(s.constraints, slices.DeleteFunc(slices.Clone(assumed), func(l formula.Lit) bool { return slices.Contains(drop, l) })...))
		for dropped := range uint(1) << len(assumed) {
			if bits.OnesCount(dropped) == len(drop)-1 {
				kept := slices.DeleteFunc(slices.Clone(assumed), func(l formula.Lit) bool { return dropped>>slices.Index(assumed, l)&1 == 1 })
				require.False(t, s.possible(s.constraints, kept...))
			}
		}
	})
}

func TestConsequencesHoldInAllModels(t *testing.T) {
	oracle.Check(t, 20, func(t require.TestingT, roll oracle.Dice) {
		s := draw(t, roll, 110)
		c, err := s.Consequences(context.Background())
		require.NoError(t, err)
		if require.Equal(t, s.possible(s.constraints), c != nil); c == nil {
			return
		}
		var fixed []formula.Lit
		for l := range formula.Lit(2 * 25) {
			if !s.possible(s.constraints, l.Not()) {
				fixed = append(fixed, l)
			}
		}
		require.Equal(t, fixed, c.Backbone(s.f.Vars().Shown()))
		var sets [][]formula.Var
		for _, v := range s.f.Vars().Shown() {
			i := slices.IndexFunc(sets, func(set []formula.Var) bool {
				return !s.possible(s.constraints, v.Lit(true), set[0].Lit(false)) && !s.possible(s.constraints, v.Lit(false), set[0].Lit(true))
			})
			if i < 0 {
				i, sets = len(sets), append(sets, nil)
			}
			sets[i] = append(sets[i], v)
		}
		require.Equal(t, slices.DeleteFunc(sets, func(set []formula.Var) bool { return len(set) < 2 }), c.EqualSets(s.f.Vars().Shown()))
	})
}

func TestRedundantConstraintsFollowFromThoseThatAreLeft(t *testing.T) {
	oracle.Check(t, 40, func(t require.TestingT, roll oracle.Dice) {
		s := draw(t, roll, 110)
		var want []int
		for i, left := 0, s.constraints; i < len(s.constraints) && (i > 0 || s.possible(left)); i++ {
			if rest := without(left, i-len(want)); !s.possible(append(slices.Clip(rest), s.constraints[i].Not())) {
				want, left = append(want, i), rest
			}
		}
		got, err := s.Redundant(context.Background(), nil)
		require.NoError(t, err)
		require.Equal(t, want, got)
	})
}

func TestACancelledQuestionFails(t *testing.T) {
	s := draw(t, oracle.Seeded(1), 80)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := s.Conflict(ctx, nil)
	require.ErrorIs(t, err, context.Canceled)
	_, _, err = s.Repair(ctx, nil)
	require.ErrorIs(t, err, context.Canceled)
	_, err = s.Consequences(ctx)
	require.ErrorIs(t, err, context.Canceled)
	_, err = s.Redundant(ctx, nil)
	require.ErrorIs(t, err, context.Canceled)
}

package automaton_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/order"
)

var stages = []automaton.Stage{automaton.Plain, automaton.Extended, automaton.Pruned}

func build(t require.TestingT, f *formula.Formula, stage automaton.Stage) *automaton.Automaton {
	o, err := order.Of(f)
	require.NoError(t, err)
	a, err := automaton.New(f, o, stage)
	require.NoError(t, err)
	return a
}

func TestStateCounts(t *testing.T) {
	example := oracle.Parse(t, "x1 & (-(x2 | x3) & (x4 | x5))")
	for i, want := range []int64{15, 12, 7} {
		require.Equal(t, want, build(t, example, stages[i]).NumStates(), stages[i])
	}
	for k := 2; k < 8; k++ {
		clause := "(a" + strings.Repeat("|a", k-1) + ")"
		require.EqualValues(t, 2*k+1, build(t, oracle.Parse(t, clause), automaton.Extended).NumStates())
		for m := 1; m < 5; m++ {
			require.EqualValues(t, m*(2*k-1)+1, build(t, oracle.Parse(t, strings.Repeat(clause+"\n", m)), automaton.Pruned).NumStates())
		}
	}
}

func requireRightWords(t require.TestingT, f *formula.Formula) {
	for _, stage := range stages {
		a := build(t, f, stage)
		if a.Order().Len() > 12 {
			return
		}
		reached := map[automaton.State]bool{}
		for word := range oracle.Words(a.Order().Len()) {
			read := 0
			want := oracle.Holds(f, func(formula.Var) bool { read++; return word[read-1] })
			require.True(t, want == a.Accepts(word), "%v, %s, %v", f, stage, word)
			for s, ok := a.Start(); ok; s, ok = a.Next(s, s.Level < len(word) && word[s.Level]) {
				reached[s] = reached[s] || want
			}
		}
		require.Len(t, a.States(), len(reached), "%v, %s", f, stage)
		require.EqualValues(t, len(reached), a.NumStates())
		for s, leadsToAcceptance := range reached {
			require.True(t, leadsToAcceptance || stage != automaton.Pruned, "%v keeps %v", f, s)
		}
		require.False(t, a.Accepts(make([]bool, a.Order().Len()+1)))
	}
}

func TestAcceptsTheTrueWords(t *testing.T) {
	for f := range oracle.Tiny(4) {
		requireRightWords(t, f)
	}
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) { requireRightWords(t, roll.Formula(4, 9)) })
}

func TestEqualStatesUnderEquivalencesAreShared(t *testing.T) {
	const depth = 500
	f := oracle.Parse(t, strings.Repeat("a <-> b & (", depth)+"c"+strings.Repeat(")", depth))
	require.Less(t, build(t, f, automaton.Pruned).NumTargets(), 10*depth)
}

func TestTooWideIsRefused(t *testing.T) {
	const depth = 40
	f := oracle.Parse(t, strings.Repeat("a ^ b & (", depth)+"c"+strings.Repeat(") & d ^ e", depth))
	o, err := order.Of(f)
	require.NoError(t, err)
	_, err = automaton.New(f, o, automaton.Pruned)
	require.ErrorIs(t, err, formula.ErrTooLarge)
}

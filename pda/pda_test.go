package pda_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/pda"
)

func TestTheStackRejectsWhatTheAutomatonCannot(t *testing.T) {
	p := oracle.PDA(t, oracle.Parse(t, "x1 & (-(x2 | x3) & (x3 | x1))"))
	word := []bool{true, false, false, true, false}
	require.True(t, p.Automaton().Accepts(word))
	require.False(t, p.Accepts(word))
	require.True(t, p.Accepts([]bool{true, false, false, false, true}))
}

func TestCrossingOrderHasNoPDA(t *testing.T) {
	f := oracle.Parse(t, "(x1 | x2) & (-x1 | -x2)")
	o, err := order.Of(f)
	require.NoError(t, err)
	a, err := automaton.New(f, o, automaton.Pruned)
	require.NoError(t, err)
	_, err = pda.New(a)
	require.Equal(t, &order.Crossing{Names: [2]string{"x1", "x2"}, Occurrences: [4]int{0, 1, 2, 3}}, err)
}

func requireConsistentWords(t require.TestingT, f *formula.Formula) {
	p := oracle.PDA(t, f)
	o := p.Automaton().Order()
	if o.Len() > 12 {
		return
	}
	for word := range oracle.Words(o.Len()) {
		values, consistent := make([]bool, f.Vars().Len()), true
		for i, bit := range word {
			values[o.Var(i)] = bit
		}
		for i, bit := range word {
			consistent = consistent && values[o.Var(i)] == bit
		}
		require.True(t, p.Accepts(word) == (consistent && f.Eval(values)), "%v, %v", f, word)
	}
}

func TestAcceptsTheModels(t *testing.T) {
	for f := range oracle.Tiny(4) {
		requireConsistentWords(t, f)
	}
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) { requireConsistentWords(t, roll.Formula(5, 9)) })
}

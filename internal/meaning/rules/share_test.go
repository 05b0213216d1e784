package rules_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// words returns those of a symbol, in the order of the rules.
func words(set *rules.Set, symbol rules.Symbol) (all [][]formula.Lit) {
	if symbol.IsTerminal() {
		return [][]formula.Lit{{symbol.Lit()}}
	}
	for rule, end := set.Rules(symbol); rule < end; rule++ {
		begun := [][]formula.Lit{nil}
		for _, part := range set.Body(rule) {
			all, longer := words(set, part), [][]formula.Lit(nil)
			for _, word := range begun {
				for _, rest := range all {
					longer = append(longer, slices.Concat(word, rest))
				}
			}
			begun = longer
		}
		all = append(all, begun...)
	}
	return all
}

func symbols(set *rules.Set) (n int) {
	for rule := range int32(set.NumRules()) {
		n += len(set.Body(rule))
	}
	return n
}

// decisionTree records one over the first variables, with a word over the rest at each leaf.
func decisionTree(r *rules.Recorder, v, depth formula.Var, leaf func() rules.Symbol) rules.Symbol {
	if v == depth {
		return leaf()
	}
	branch := func(value bool) rules.Symbol {
		return r.Mul(r.Word([]formula.Lit{v.Lit(value)}, nil), decisionTree(r, v+1, depth, leaf))
	}
	return r.Add(branch(true), branch(false))
}

func TestSharingKeepsTheWordsAndNeverGrows(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		r, depth, length, rarity := rules.NewRecorder(), formula.Var(roll(6)), formula.Var(roll(30)), 1+roll(20)
		var want [][]formula.Lit
		start := decisionTree(r, 0, depth, func() rules.Symbol {
			var word []formula.Lit
			for v := range depth {
				word = append(word, v.Lit(len(want)>>(depth-1-v)&1 == 0))
			}
			for v := range length {
				word = append(word, (depth + v).Lit(roll(rarity+1) == 1))
			}
			want = append(want, word)
			return r.Word(word[depth:], nil)
		})
		vars := oracle.Names(int(depth + length))
		plain, err := r.Clean(start, vars)
		require.NoError(t, err)
		shared, err := r.Finish(start, vars, false)
		require.NoError(t, err)
		require.Equal(t, want, words(plain, plain.Start()))
		require.Equal(t, want, words(shared, shared.Start()))
		require.LessOrEqual(t, symbols(shared), symbols(plain))
		require.Equal(t, plain.Occurs(), shared.Occurs())
	})
}

func TestARepeatedRunIsWrittenOnce(t *testing.T) {
	const depth, length = 6, 100
	r, leaves := rules.NewRecorder(), 0
	start := decisionTree(r, 0, depth, func() rules.Symbol {
		var word []formula.Lit
		for v := range formula.Var(length + depth) {
			word = append(word, (depth + v).Lit(v < length || leaves>>(v-length)&1 == 1))
		}
		leaves++
		return r.Word(word, nil)
	})
	set, err := r.Finish(start, oracle.Names(length+2*depth), false)
	require.NoError(t, err)
	require.Less(t, symbols(set), length+10*leaves)
}

func TestOnlyFinishMergesEqualNonterminals(t *testing.T) {
	r := rules.NewRecorder()
	start := decisionTree(r, 0, 1, func() rules.Symbol {
		return decisionTree(r, 1, 2, func() rules.Symbol { return r.Word(nil, nil) })
	})
	plain, err := r.Clean(start, oracle.Names(2))
	require.NoError(t, err)
	merged, err := r.Finish(start, oracle.Names(2), false)
	require.NoError(t, err)
	require.Equal(t, [2]int{6, 4}, [2]int{plain.NumRules(), merged.NumRules()})
}

func TestALargeRecorderKeepsTheWordsOnAnyThreads(t *testing.T) {
	const depth, length = 12, 60 // enough symbols for three threads
	vars := oracle.Names(depth + length)
	finished := func(r *rules.Recorder) *rules.Set {
		roll := oracle.Seeded(1)
		start := decisionTree(r, 0, depth, func() rules.Symbol {
			var word []formula.Lit
			for v := range formula.Var(length) {
				word = append(word, (depth + v).Lit(roll(8) == 0))
			}
			return r.Mul(r.Word(word[:8], nil), r.Word(word[8:], nil))
		})
		set, err := r.Finish(start, vars, false)
		require.NoError(t, err)
		return set
	}
	plain, alone := finished(rules.NewRecorder()), finished(rules.NewLargeRecorder(1))
	require.True(t, slices.EqualFunc(words(plain, plain.Start()), words(alone, alone.Start()), slices.Equal))
	for _, threads := range []int{2, 7} {
		require.True(t, reflect.DeepEqual(alone, finished(rules.NewLargeRecorder(threads))), "%d threads", threads)
	}
}

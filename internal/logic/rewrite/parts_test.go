package rewrite_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Some of these formulas are extracted as they stand; others have variables or gates to lose.
func TestAllConjunctsMakeTheSameFormula(t *testing.T) {
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Formula(5, 12))
		f = rewrite.Flatten(rewrite.Fold(f, nil), rewrite.Merging{})
		_, unused := rewrite.Groups(f)
		part := rewrite.NewExtractor(f).Extract(rewrite.Conjuncts(f, f.Root()))
		require.Len(t, part.Outer, f.Vars().Len()-len(unused))
		for values := range oracle.Words(f.Vars().Len()) {
			require.Equal(t, f.Eval(values), oracle.Holds(part.Formula, func(v formula.Var) bool { return values[part.Outer[v]] }), f)
		}
		for v, outer := range part.Outer {
			require.Equal(t, f.Vars().IsShown(outer), part.Vars().IsShown(formula.Var(v)))
		}
	})
}

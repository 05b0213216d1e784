package compile_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Diagrams and counters take a run of equal operands in one step.
func TestSumsThatRepeatTheirOperands(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		var b formula.Builder
		var operands []formula.Ref
		for range 2 + roll(5) {
			operands = append(operands, slices.Repeat([]formula.Ref{roll.Literal(5).Ref()}, 1+roll(6))...)
		}
		n := len(operands)
		f := b.Build(oracle.Names(5), b.Between(roll(2)*roll(n), n-roll(2)*roll(n), operands...))
		lowered, err := rewrite.Lower(rewrite.Fold(f, nil))
		require.NoError(t, err)
		require.Equal(t, oracle.Models(f), oracle.Models(lowered))
		g, err := compile.Grammar(context.Background(), f, compile.Options{Engine: compile.Tables})
		require.NoError(t, err)
		require.Equal(t, oracle.Models(f), oracle.Sorted(count.All(g)))
	})
}

package algebra_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/memo"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

func TestACacheWeighsSubstitutedValues(t *testing.T) {
	exact, long := algebra.NewExact(formula.Numbered(1)), algebra.NewInt(3)
	for range 10 {
		long = long.Mul(long)
	}
	substituted := algebra.Substituted(exact, func(formula.Var) []formula.Lit { return nil })
	require.Positive(t, long.Bytes())
	require.Equal(t, long.Bytes(), memo.Weigher(substituted)(long))
}

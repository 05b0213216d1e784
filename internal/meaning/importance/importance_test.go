package importance_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/importance"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// In s ^ a, the difference that s makes is 1 - 2a. Here its numerator is 0 or a prime that a program might choose.
func TestSmallDifferenceIsNotTakenForZero(t *testing.T) {
	half := big.NewRat(1, 2)
	for _, numerator := range []int64{0, 1<<63 - 25, 1<<61 - 1} {
		tiny, _ := new(big.Rat).SetString("1e-40")
		tiny.Mul(tiny, big.NewRat(numerator, 1))
		s, a := formula.Var(0), formula.Var(1)
		vars := formula.Named("s", "a").WithWeights(map[formula.Lit]*big.Rat{s.Lit(true): half, s.Lit(false): half,
			a.Lit(true): new(big.Rat).Add(half, tiny), a.Lit(false): new(big.Rat).Sub(half, tiny)})
		var b formula.Builder
		g, err := compile.Grammar(t.Context(), b.Build(vars, b.Xor(s.Ref(), a.Ref())), compile.Options{})
		require.NoError(t, err)
		_, events, err := importance.Of(t.Context(), (*rules.Set)(g))
		require.NoError(t, err)
		got, _ := events[s].Birnbaum.Float64()
		require.InDelta(t, -2e-40*float64(numerator), got, 1e-36)
	}
}

package cutsets

import (
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func BenchmarkAralia(b *testing.B) {
	for _, name := range []string{"edf9202", "edf9203", "edf9206", "edfpa14o"} {
		text, err := os.ReadFile(oracle.Corpus(b, "fault-trees/"+name+".xml"))
		require.NoError(b, err)
		f := oracle.Parse(b, string(text))
		options := Options{MaxOrder: -1, Memory: 1 << 30, Probabilities: slices.Repeat([]*big.Rat{big.NewRat(1, 100)}, f.Vars().Len())}
		family, err := Find(b.Context(), f, options)
		require.NoError(b, err)
		b.Run(name+"/find", func(b *testing.B) {
			for b.Loop() {
				_, err := Find(b.Context(), f, options)
				require.NoError(b, err)
			}
		})
		b.Run(name+"/list", func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				left := 100_000
				require.NoError(b, family.Each(b.Context(), func([]formula.Var) bool { left--; return left > 0 }))
			}
		})
	}
}

package count_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func BenchmarkAutomotive(b *testing.B) {
	text, err := os.ReadFile(oracle.Corpus(b, "feature-models/automotive01-kowal2016.dimacs"))
	require.NoError(b, err)
	f := oracle.Parse(b, string(text))
	g := stored(b, compiled(b, f, compile.Options{}))
	timed := func(name string, work func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
		})
	}
	timed("compile", func() { compiled(b, f, compile.Options{}) })
	var cfg strings.Builder
	require.NoError(b, g.WriteCFG(&cfg))
	timed("read", func() {
		_, err := grammar.Read(strings.NewReader(cfg.String()), "stored")
		require.NoError(b, err)
	})
	timed("count", func() { count.Models(g) })
	timed("marginals", func() { count.Marginals(g) })
	timed("10000 samples", func() {
		samples, err := count.Samples(g, 1)
		require.NoError(b, err)
		left := 10_000
		for range samples {
			if left--; left == 0 {
				break
			}
		}
	})
}

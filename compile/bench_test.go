package compile_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/testgen"
)

func generated(b *testing.B, options testgen.Options) string {
	f, err := testgen.Generate(options)
	require.NoError(b, err)
	return f.String()
}

// BenchmarkLongFormulas goes from text to count.
func BenchmarkLongFormulas(b *testing.B) {
	for _, shape := range []testgen.Shape{testgen.Random, testgen.Flat, testgen.CNF} {
		for _, length := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(shape, "/", length), func(b *testing.B) {
				text := generated(b, testgen.Options{Length: length, Shape: shape, Seed: 1})
				for b.Loop() {
					countOf(b, oracle.Parse(b, text), compile.Options{})
				}
			})
		}
	}
}

// BenchmarkLongFile is BenchmarkLongFormulas on another generator's formula, in which more of the variables matter.
func BenchmarkLongFile(b *testing.B) {
	packed, err := os.Open(oracle.Corpus(b, "long/spans-random-1000000.txt.xz"))
	require.NoError(b, err)
	defer func() { require.NoError(b, packed.Close()) }()
	unpacked, err := xz.NewReader(packed)
	require.NoError(b, err)
	text, err := io.ReadAll(unpacked)
	require.NoError(b, err)
	for b.Loop() {
		countOf(b, oracle.Parse(b, string(text)), compile.Options{})
	}
}

// BenchmarkThesisTables goes from text to grammar and count, at the thesis's sizes.
func BenchmarkThesisTables(b *testing.B) {
	for _, row := range []struct {
		shape        testgen.Shape
		length, vars int
	}{
		{testgen.Deep, 6000, 659}, {testgen.Deep, 6000, 500}, {testgen.Deep, 3000, 328}, {testgen.Deep, 3000, 346}, {testgen.Deep, 1000, 143},
		{testgen.Flat, 6000, 587}, {testgen.Flat, 6000, 533}, {testgen.Flat, 3000, 317}, {testgen.Flat, 3000, 353}, {testgen.Flat, 1000, 156},
	} {
		b.Run(fmt.Sprint(row.shape, "/", row.length, "/", row.vars), func(b *testing.B) {
			text := generated(b, testgen.Options{Length: row.length, Vars: row.vars, Shape: row.shape, Seed: 1})
			for b.Loop() {
				p := oracle.PDA(b, oracle.Parse(b, text))
				g, err := grammar.FromPDA(context.Background(), p)
				require.NoError(b, err)
				count.Models(g)
				b.ReportMetric(float64(p.Automaton().NumStates()), "states")
				b.ReportMetric(float64(g.NumRules()), "rules")
			}
		})
	}
}

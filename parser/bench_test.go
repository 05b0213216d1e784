package parser_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/parser"
)

// benchmark reads a header and a million lines of three random numbers up to 300,000.
func benchmark(b *testing.B, header, line string) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString(header)
	for i := range 1_000_000 {
		near := func() int { return 1 + i/4 + random.IntN(50_000) }
		fmt.Fprintf(&text, line, near(), near(), near())
	}
	b.SetBytes(int64(text.Len()))
	for b.Loop() {
		_, err := parser.Read(strings.NewReader(text.String()), parser.Options{})
		require.NoError(b, err)
	}
}

func BenchmarkDIMACS(b *testing.B) { benchmark(b, "p cnf 300000 1000000\n", "%d -%d %d 0\n") }

func BenchmarkText(b *testing.B) { benchmark(b, "", "(x%d | -x%d & x%d)\n") }

// BenchmarkUVL reads 20,000 features and as many constraints.
func BenchmarkUVL(b *testing.B) {
	var tree, constraints strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&tree, "   group%d {abstract true}\n    optional\n     feature%[1]d\n", i)
		fmt.Fprintf(&constraints, " !feature%d | group%d\n feature%[1]d => feature%[2]d & group0\n", i, i/2)
	}
	text := "features\n root\n  or\n" + tree.String() + "constraints\n" + constraints.String()
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, err := parser.Parse(text, parser.Options{})
		require.NoError(b, err)
	}
}

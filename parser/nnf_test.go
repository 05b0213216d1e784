package parser_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestNNF(t *testing.T) {
	for input, want := range map[string]string{
		"nnf 3 2 3\nL 1\nL -2\nA 2 0 1":                       "2",
		"c not deterministic\nnnf 3 2 2\nL 1\nL 2\nO 0 2 0 1": "3",
		"nnf 1 0 2\nA 0":                         "4",
		"nnf 1 0 2\nO 0 0":                       "0",
		"nnf 1 0 1\nL 1\nc MUST MULTIPLY BY 8 0": "8",
		"o 1 0\nt 2 0\n1 2 1 0":                  "1",
		"nnf 0 0 3\no 1 0\nt 2 0\n1 2 1 0":       "4",
		"f 1 0":                                  "0",
		"o 1 0\na 2 0\no 3 0\nt 4 0\n3 4 2 0\n3 4 -2 3 0\n2 3 0\n1 2 1 0\n1 4 -1 2 3 0": "4",
	} {
		require.Equal(t, want, total(oracle.Parse(t, input)), "%q", input)
	}
}

func TestNNFFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"nnf 3 2 2\nL 1\nL 2":        "1:1: the header promises 3 nodes",
		"nnf 1 0 2\nL 3":             "2:3: expected a literal of a variable up to 2",
		"nnf 1 1 2\nA 1 0":           "2:5: expected the number of an earlier node",
		"nnf 2 1 2\nL 1\nA 1 0 0":    "3:7: expected the end of the line",
		"nnf 1 0 50000001":           "1:9: the header promises",
		"o 1 0\n1 2 0":               "2:3: expected the number of an earlier node",
		"o 1 0\nt 2 0\n1 2 1":        "3:6: expected a literal",
		"o 1 0\na 2 0\n1 2 0\n2 1 0": "1:1: this node is its own descendant",
		"o 1 0\nt 1 0":               "2:1: node 1 is defined twice",
	})
}

func TestOurNNFReadsBack(t *testing.T) {
	for _, text := range []string{"a & -a", "true", "a", "x1 | (x2 & x3 | -x3 & -x1)", "a + b + c + d = 2 & (a ^ e)"} {
		f := oracle.Parse(t, text)
		g, err := compile.Grammar(t.Context(), f.WithVars(f.Vars().WithMultiplier(big.NewRat(3, 1))), compile.Options{})
		require.NoError(t, err)
		var written strings.Builder
		require.NoError(t, g.WriteNNF(&written))
		back := oracle.Parse(t, written.String())
		require.Equal(t, oracle.Models(f), oracle.Models(back), text)
		require.Equal(t, "3", back.Vars().Multiplier().RatString())
	}
}

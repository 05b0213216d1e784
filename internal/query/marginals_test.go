package query_test

import (
	"fmt"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/testgen"
)

func generated(t testing.TB, length int, shape testgen.Shape) query.Question {
	f, err := testgen.Generate(testgen.Options{Length: length, Seed: 1, Shape: shape})
	require.NoError(t, err)
	return ask(t, f.String(), query.Request{})
}

func TestLongMarginalsAgreeWithCountsUnderAssumptions(t *testing.T) {
	for _, shape := range []testgen.Shape{"random", "deep", "cnf"} {
		q := generated(t, 1200, shape)
		g, err := q.Grammar(t.Context())
		require.NoError(t, err)
		m, err := q.Marginals(t.Context(), query.MarginalOptions{})
		require.NoError(t, err)
		require.Equal(t, count.Models(g).String(), m.Count)
		v := formula.Var(0)
		for row := range m.Rows {
			if v%7 == 0 {
				narrowed, err := g.Assume(v.Lit(true))
				require.NoError(t, err)
				require.Equal(t, count.Models(narrowed).String(), string(row.Count))
			}
			v++
		}
		require.EqualValues(t, g.Vars().Len(), v)
	}
}

func TestAShareIsOneOnlyIfAlways(t *testing.T) {
	var others []string
	for i := range 200 {
		others = append(others, fmt.Sprint("x", i))
	}
	q := ask(t, "always & (nearly | "+strings.Join(others, " & ")+")", query.Request{})
	for _, options := range []query.MarginalOptions{{}, {Shares: true}} {
		m, err := q.Marginals(t.Context(), options)
		require.NoError(t, err)
		shares := map[string]string{}
		for row := range m.Rows {
			shares[row.Name] = row.Share
		}
		require.Equal(t, []string{"1", "0.99999999999999999", "0.5"}, []string{shares["always"], shares["nearly"], shares["x0"]})
	}
}

func requireNumber(t require.TestingT, want *big.Rat, text string) {
	got, ok := new(big.Rat).SetString(text)
	require.True(t, ok, text)
	if want.Sign() == 0 || !strings.ContainsAny(text, ".e") {
		require.Equal(t, want.String(), got.String())
		return
	}
	off, _ := got.Quo(got.Sub(got, want), want).Float64()
	require.InDelta(t, 0, off, 1e-16)
}

func BenchmarkMarginals(b *testing.B) {
	q := generated(b, 100_000, "random")
	b.Run("grammar", func(b *testing.B) {
		for b.Loop() {
			g, err := q.Grammar(b.Context())
			require.NoError(b, err)
			require.NoError(b, g.WriteCFG(io.Discard))
		}
	})
	for name, options := range map[string]query.MarginalOptions{"counts": {}, "shares": {Shares: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				m, err := q.Marginals(b.Context(), options)
				require.NoError(b, err)
				require.NoError(b, m.Write(b.Context(), io.Discard, query.Text))
			}
		})
	}
}

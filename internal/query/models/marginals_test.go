package models_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/models"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/testing/querytest"
	"github.com/cfsat/cfsat/testgen"
)

func generated(t testing.TB, length int, shape testgen.Shape) query.Question {
	f, err := testgen.Generate(testgen.Options{Length: length, Seed: 1, Shape: shape})
	require.NoError(t, err)
	return querytest.Ask(t, f.String(), query.Request{})
}

func TestLongMarginalsAgreeWithCountsUnderAssumptions(t *testing.T) {
	for _, shape := range []testgen.Shape{"random", "deep", "cnf"} {
		q := generated(t, 1200, shape)
		g, err := q.Grammar(t.Context())
		require.NoError(t, err)
		m, err := models.MarginalOptions{}.Marginals(t.Context(), q)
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
	q := querytest.Ask(t, "always & (nearly | "+strings.Join(others, " & ")+")", query.Request{})
	for _, options := range []models.MarginalOptions{{}, {Shares: true}} {
		m, err := options.Marginals(t.Context(), q)
		require.NoError(t, err)
		shares := map[string]string{}
		for row := range m.Rows {
			shares[row.Name] = row.Share
		}
		require.Equal(t, []string{"1", "0.99999999999999999", "0.5"}, []string{shares["always"], shares["nearly"], shares["x0"]})
	}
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
	for name, options := range map[string]models.MarginalOptions{"counts": {}, "shares": {Shares: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				m, err := options.Marginals(b.Context(), q)
				require.NoError(b, err)
				require.NoError(b, m.Write(b.Context(), io.Discard, render.Text))
			}
		})
	}
}

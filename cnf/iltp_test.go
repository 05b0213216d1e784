package cnf_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/testgen"
)

func convert(t require.TestingT, f *formula.Formula, method cnf.Method) *cnf.CNF {
	c, err := cnf.Convert(context.Background(), f, cnf.Options{Method: method})
	require.NoError(t, err)
	return c
}

func TestILTP(t *testing.T) {
	problems := oracle.ILTP(t)
	require.Len(t, problems, 890)
	t.Run("against the study", func(t *testing.T) {
		var compared, matched float64
		for _, p := range problems {
			if clauses := convert(t, p.Formula, cnf.Auto).Len(); p.BestClauses > 0 {
				require.LessOrEqual(t, clauses, p.BestClauses, p.Name)
			}
			if p.DPClauses > 0 {
				if compared++; clausesOf(t, p.Formula, cnf.DP) == int64(p.DPClauses) {
					matched++
				}
			}
		}
		require.Greater(t, matched/compared, 0.94)
	})
	t.Run("against CaDiCaL", func(t *testing.T) {
		for _, p := range problems {
			if p.Status != "?" {
				require.Equal(t, p.Status != "Theorem", oracle.CaDiCaL(t, convert(t, p.Formula.Not(), cnf.Auto)), p.Name)
			}
		}
	})
}

// BenchmarkCaDiCaL proves the problems of known status that the study could
// convert both ways, and that greedy renaming leaves with under 100,000 clauses.
func BenchmarkCaDiCaL(b *testing.B) {
	problems := slices.DeleteFunc(oracle.ILTP(b), func(p oracle.Problem) bool {
		return p.Status == "?" || p.DPClauses == 0 || p.GreedyClauses == 0 || p.GreedyClauses > 100_000
	})
	for _, method := range methods {
		b.Run(string(method), func(b *testing.B) {
			var converted, clauses float64
			var solving time.Duration
			for range b.N {
				for _, p := range problems {
					c, err := cnf.Convert(context.Background(), p.Formula.Not(), cnf.Options{Method: method, MaxClauses: 1_000_000})
					if err != nil {
						require.ErrorIs(b, err, formula.ErrTooLarge)
						continue
					}
					start := time.Now()
					oracle.CaDiCaL(b, c)
					converted, clauses, solving = converted+1, clauses+float64(c.Len()), solving+time.Since(start)
				}
			}
			b.ReportMetric(converted/float64(b.N), "problems")
			b.ReportMetric(clauses/float64(b.N), "clauses")
			b.ReportMetric(solving.Seconds()/float64(b.N), "cadical-s")
		})
	}
}

func BenchmarkMillionOccurrences(b *testing.B) {
	f, err := testgen.Generate(testgen.Options{Length: 1_000_000})
	require.NoError(b, err)
	for _, method := range []cnf.Method{cnf.Auto, cnf.Tseitin} {
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(convert(b, f, method).Len()), "clauses")
			}
		})
	}
}

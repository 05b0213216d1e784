package tables

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// BenchmarkWideTables sweeps a square grid row by row. The purego tag times it without vectors.
func BenchmarkWideTables(b *testing.B) {
	in, _ := trial.Problem(oracle.GridClauses(23, 23), algebra.Count{})
	p := in.Structure()
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint(threads, "-threads"), func(b *testing.B) {
			for b.Loop() {
				result, err := Run(p, proposals(p)[0], algebra.Count{}, Options{Memory: trial.Memory, Threads: threads}, trial.Unmetered)
				require.NoError(b, err)
				b.ReportMetric(float64(result.States), "states")
			}
		})
	}
}

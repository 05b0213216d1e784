package search

import (
	"context"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Only a long search is deepened, so these are pushed to it at their first poll.
func TestDeepeningUnderWayKeepsTheWeight(t *testing.T) {
	ctx, restarted := context.Background(), 0
	for seed := range 40 {
		roll := oracle.Seeded(seed)
		c := roll.Definitions(14, 90)
		for range 25 {
			c.List = append(c.List, []formula.Lit{roll.Literal(104), roll.Literal(104), roll.Literal(104)})
		}
		f, weights := roll.Disguised(c, 0).Formula(), map[formula.Lit]*big.Rat{}
		for range 12 {
			weights[roll.Literal(104)] = big.NewRat(int64(1+roll(5)), 3)
		}
		if f = f.WithVars(f.Vars().WithWeights(weights)); seed%2 == 1 {
			f = f.WithVars(f.Vars().Project(f.Vars().Shown()[:40]...))
		}
		exact := algebra.NewExact(f.Vars())
		in, _ := trial.Problem(f, exact)
		p := trial.Clauses(t, in)
		if require.NoError(t, p.Reduce(ctx, reduce.ForSearch)); p.Unsatisfiable {
			continue
		}
		var values []string
		for _, at := range []int64{math.MaxInt64, 0} {
			r := newRun(newPlanner(p, 0), exact, Options[algebra.Int]{CacheBytes: trial.Memory, Progress: func(float64) {}}, &workMeter{crew: race.NewCrew(1), meter: trial.Unmetered})
			r.nextDeepening = at
			(&worker[algebra.Int]{run: r}).search()
			if values = append(values, r.value.Big().String()); r.planner.problem != p {
				restarted++
			}
		}
		require.Equal(t, values[0], values[1], "seed %d", seed)
	}
	require.Greater(t, restarted, 10)
}

package race_test

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/race"
)

const longStep = 1e8 // past the work from which a race shares its cores

// Each runner ends only once both have been inside a step at the same moment, which turns on one core never allow.
func TestEqualRunnersRunAtOnce(t *testing.T) {
	meeting := make(chan struct{})
	meets := func(wait func()) race.Runner {
		return race.Runner{Left: longStep, Run: func(meter race.Meter) error {
			err := meter(longStep, longStep)
			if err == nil {
				wait()
			}
			return err
		}}
	}
	r := race.New(meets(func() { <-meeting }), meets(func() { meeting <- struct{}{} }))
	r.UseCores(2)
	require.NoError(t, r.Run(func(_, _ race.Cost) error { return nil }))
	standings := r.Standings()
	require.NotEqual(t, standings[0].Won, standings[1].Won)
}

// crewed has more threads than cores, which need some steps in all.
func crewed(cores int, steps int64, inside *atomic.Int64) race.Runner {
	crew := race.NewCrew(cores)
	return race.Runner{Left: 1, Crew: crew, Run: func(meter race.Meter) (err error) {
		var threads sync.WaitGroup
		var done int64
		for range 2 * cores {
			threads.Add(1)
			inside.Add(1)
			crew.Go(func() {
				defer threads.Done()
				defer inside.Add(-1)
				for crew.Report(func() error {
					if done++; err == nil {
						err = meter(longStep, 3*longStep*race.Cost(done))
					}
					if err == nil && done >= steps {
						return errors.ErrUnsupported
					}
					return err
				}) == nil {
					continue
				}
			})
		}
		crew.Idle(threads.Wait)
		return err
	}}
}

func TestCrewsShareCoresAndAllTheirThreadsEnd(t *testing.T) {
	for _, cores := range []int{1, 2, 3, 16} {
		var inside atomic.Int64
		var starts, ends int
		r := race.New(crewed(cores, 1<<40, &inside), crewed(cores, 2000, &inside), blind(1e30, &starts, &ends))
		r.UseCores(cores)
		r.CommitAfter(100 * longStep)
		require.NoError(t, r.Run(func(_, _ race.Cost) error { return nil }))
		winner := r.Standings()[1]
		require.True(t, winner.Won)
		require.LessOrEqual(t, winner.Done/winner.Span, float64(cores))
		require.Zero(t, inside.Load())
		require.Equal(t, starts, ends)
	}
}

package race_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// runner needs some steps, and claims what guess makes of those that are left.
func runner(steps float64, guess func(left float64) float64, ended *int) race.Runner {
	return race.Runner{Left: 1, Run: func(meter race.Meter) error {
		defer func() { *ended++ }()
		for done := 1.0; done <= steps; done++ {
			if err := meter(1, guess(steps-done)); err != nil {
				return err
			}
		}
		return nil
	}}
}

func honest(left float64) float64 { return left }

func TestAWrongGuessCostsAConstantFactor(t *testing.T) {
	const needed = 1000
	for name, c := range map[string]struct {
		winner, loser func(float64) float64
		factor        float64
	}{
		"both honest":         {honest, honest, 1.5},
		"always nearly there": {honest, func(float64) float64 { return 0 }, 12},
		"always desperate":    {func(float64) float64 { return 1e18 }, func(float64) float64 { return 1e18 }, 3},
		"both wrong":          {func(float64) float64 { return 1e18 }, func(float64) float64 { return 0 }, 2600},
	} {
		total, ended := 0.0, 0
		standings, err := race.Run(func(done, _ race.Cost) error { total += done; return nil },
			runner(math.MaxInt32, c.loser, &ended), runner(needed, c.winner, &ended))
		require.NoError(t, err)
		require.True(t, standings[1].Won && !standings[0].Won, name)
		require.Less(t, total, c.factor*needed, name)
		require.Equal(t, 2, ended, name)
	}
}

func TestOnlyTooLargeLeavesTheRaceToOthers(t *testing.T) {
	failing := func(err error) race.Runner { return race.Runner{Run: func(race.Meter) error { return err }} }
	free, fault, ended := func(_, _ race.Cost) error { return nil }, errors.New("fault"), 0
	_, err := race.Run(free, failing(formula.ErrTooLarge), runner(10, honest, &ended))
	require.NoError(t, err)
	_, err = race.Run(free, failing(formula.ErrTooLarge), failing(formula.ErrTooLarge))
	require.ErrorIs(t, err, formula.ErrTooLarge)
	_, err = race.Run(free, failing(fault), runner(10, honest, &ended))
	require.ErrorIs(t, err, fault)
	_, err = race.Run(func(_, _ race.Cost) error { return fault }, runner(10, honest, &ended))
	require.ErrorIs(t, err, fault)
}

func TestATeamIsFormedOnlyForItsTurn(t *testing.T) {
	free, ended, formed := func(_, _ race.Cost) error { return nil }, 0, 0
	team := func() race.Runner {
		formed++
		return race.Team(1, runner(1e9, honest, &ended), runner(50, honest, &ended))
	}
	standings, err := race.Run(free, race.Later(100, team), runner(10, honest, &ended))
	require.NoError(t, err)
	require.Equal(t, []int{0, 1}, []int{formed, len(standings)})
	standings, err = race.Run(free, race.Later(100, team), runner(1e6, honest, &ended))
	require.NoError(t, err)
	require.Equal(t, []bool{false, true, false}, []bool{standings[0].Won, standings[1].Won, standings[2].Won})
}

// blind needs some work, and expects four times its work so far. It counts its starts and its ends.
func blind(work float64, starts, ends *int) race.Runner {
	return race.Runner{Left: 1, Run: func(meter race.Meter) error {
		*starts++
		defer func() { *ends++ }()
		for done := 0.0; done < work; {
			step := 1 + done/100
			if done += step; meter(step, 4*done) != nil {
				return errors.ErrUnsupported
			}
		}
		return nil
	}}
}

func TestALongRaceCommitsToItsFavourite(t *testing.T) {
	const needed, long, endless = 1e11, 1e9, math.MaxInt64
	for name, c := range map[string]struct {
		favourite, other float64 // the work that they need
		factor           float64 // on the other's estimates
		mostWork         float64
	}{
		"rightly":         {needed, endless, 1.5, 1.25 * needed},
		"wrongly":         {endless, needed, 1.5, 14 * needed},
		"rightly, behind": {needed, endless, 4, 1.2 * needed},
		"wrongly, behind": {endless, needed, 4, 70 * needed},
	} {
		var starts, ends [2]int
		r := race.New(blind(c.other, &starts[0], &ends[0]).Scaled(func(race.Cost) float64 { return c.factor }), blind(c.favourite, &starts[1], &ends[1]))
		r.CommitAfter(long)
		total, stopped := 0.0, false
		require.NoError(t, r.Run(func(done, _ race.Cost) error {
			total, stopped = total+done, stopped || ends[0] > 0
			return nil
		}), name)
		require.Equal(t, c.favourite == needed, r.Standings()[1].Won, name)
		require.Less(t, total, c.mostWork, name)
		require.True(t, stopped || c.factor < 2, "%s: a runner far behind keeps its memory", name)
		require.Equal(t, 1, starts[1], name)
		require.Equal(t, starts, ends, name)
	}
}

func TestACertainRunnerWaitsForItsTime(t *testing.T) {
	const needed = 10_000
	for othersNeed, wantDone := range map[float64]race.Cost{needed / 8: 1, math.MaxInt32: needed} {
		var starts, ends int
		certain := runner(needed, honest, &ends)
		certain.Certain = true
		r := race.New(certain, blind(othersNeed, &starts, &ends))
		r.CommitAfter(100)
		require.NoError(t, r.Run(func(_, _ race.Cost) error { return nil }))
		require.Equal(t, wantDone, r.Standings()[0].Done)
		require.Less(t, r.Standings()[1].Done, needed/3.0)
	}
}

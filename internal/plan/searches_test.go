package plan

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/race"
)

func TestAStalledForecastMakesNoFavourite(t *testing.T) {
	const step, steps = 1e6, 1000
	for stalls, share := range map[bool]func(i int) float64{
		true:  func(i int) float64 { return 1 - 0.1/float64(i) },
		false: func(i int) float64 { return float64(i) / (3 * steps) },
	} {
		r := &forecasts{{left: math.Inf(1)}}
		meter := r.meter(1, 0, func(_, _ race.Cost) error { return nil })
		for i := 1; i <= steps; i++ {
			require.NoError(t, meter(step, step*float64(i)*(1/share(i)-1)))
		}
		require.Equal(t, !stalls, r.isFavourite(1, inSight))
	}
}

func TestALongForecastLeavesTheOtherSearchItsShare(t *testing.T) {
	for total, want := range map[race.Cost]race.Cost{horizon / 2: 1.0 / favour, 4 * horizon: patience} {
		const steps = 100
		r, step := &forecasts{{left: math.Inf(1)}}, total/4/steps
		var expected race.Cost
		meter := r.meter(1, 0, func(_, left race.Cost) error { expected = left; return nil })
		for range steps {
			require.NoError(t, meter(step, total-r[1].done-step))
		}
		require.InEpsilon(t, want, expected/r[1].done, 1e-9)
	}
}

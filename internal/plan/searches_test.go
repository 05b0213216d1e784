package plan

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/race"
)

func TestASearchIsBelievedOnlyWhileItsShareGrows(t *testing.T) {
	const step, steps = 1e6, 1000
	for name, c := range map[string]struct {
		share    func(step float64) float64
		likely   bool
		multiple float64 // of its work that it is expected to have left
	}{
		"steady":            {func(i float64) float64 { return i / (3 * steps) }, false, 2},
		"far off":           {func(i float64) float64 { return i / (1000 * steps) }, true, patience},
		"stalled":           {func(i float64) float64 { return 1 - 0.1/i }, true, patience},
		"stalled, unlikely": {func(i float64) float64 { return 1 - 0.1/i }, false, patience * unlikely},
	} {
		var expected race.Cost
		meter := searchMeter(func(_, left race.Cost) error { expected = left; return nil }, 0, func() bool { return c.likely })
		for i := 1.0; i <= steps; i++ {
			require.NoError(t, meter(step, step*i*(1/c.share(i)-1)))
		}
		require.InEpsilon(t, c.multiple, expected/(step*steps), 1e-9, name)
	}
}

package tables

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// Costs, as measured on grids and bands.
const (
	literalCost  = 40  // of a problem, to plan it
	stepCost     = 600 // of a variable, whatever its states
	stateCost    = 30  // with its value; long numbers cost every engine alike
	partCost     = 1   // of a word of a state, or a bit that a move looks at
	roomCost     = 20  // of memory for such a part
	reportedCost = 20_000
)

// forecast estimates the work that is left. Breadth, the number of open constraints,
// only bounds the states: a counter of 50 cells has 51. So it learns from the recent
// tables by what factor a unit of breadth multiplies them.
type forecast struct {
	meter    race.Meter
	breadths []uint8     // of each place, on a scale from 1
	ahead    [64]float64 // how many places are left of each breadth

	// Fading means over the recent places:
	breadth, logStates, perState float64

	toCome       float64 // after the last place, as a multiple of the work up to it
	placesPassed float64
	worked       race.Cost // on those
	unreported   race.Cost
}

// maxGrowth caps the extrapolation, since many kinds of table stop growing.
const maxGrowth = 8

func newForecast(breadths []int32, meter race.Meter) forecast {
	f := forecast{meter: meter, breadths: make([]uint8, len(breadths)), breadth: 1, perState: stateCost}
	unit := slices.Max(breadths)/int32(len(f.ahead)-1) + 1
	for place, breadth := range breadths {
		f.breadths[place] = uint8(breadth/unit + 1)
		f.ahead[f.breadths[place]]++
	}
	return f
}

func (f *forecast) left() (cost race.Cost) {
	states, factor, most := 1.0, math.Exp(f.logStates/f.breadth), maxGrowth*math.Exp(f.logStates)
	for _, places := range f.ahead {
		cost, states = cost+places*(stepCost+f.perState*states), min(states*factor, most)
	}
	cost = steadied(cost, f.worked, f.placesPassed, float64(len(f.breadths))-f.placesPassed)
	return cost + f.toCome*(f.worked+cost)
}

// steadied corrects an estimate from the recent places by the work on all that are
// passed. In a tree, the recent ones may be of a small branch; and the longer the
// record, the likelier is a rise to pass again.
func steadied(recent, worked race.Cost, passed, left float64) race.Cost {
	const longRecord, mostDamping = 256, 16
	return max(recent/min(1+passed/longRecord, mostDamping), worked/(passed+1)*left)
}

func (f *forecast) spend(cost race.Cost, left func() race.Cost) error {
	f.worked += cost
	if f.unreported += cost; f.unreported < reportedCost {
		return nil
	}
	cost, f.unreported = f.unreported, 0
	return f.meter(cost, left())
}

// passed accounts for a place whose table had that many states.
func (f *forecast) passed(place int32, states int, perState race.Cost) error {
	fade := func(mean *float64, value float64) { *mean += (value - *mean) / 4 }
	f.ahead[f.breadths[place]]--
	f.placesPassed++
	fade(&f.breadth, float64(f.breadths[place]))
	fade(&f.logStates, math.Log(float64(states)))
	fade(&f.perState, perState)
	return f.spend(stepCost+perState*float64(states), f.left)
}

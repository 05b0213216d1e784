package contraction

import (
	"math"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// Since each slice is simplified, all slices of a tree take less time than the tree would:
// about its time to some power, in units of a small slice. The power is that at which the
// halves of a cut add up to the whole, and is 1 where values imply nothing.

const usualExponent = 0.6 // as on regular graphs; clauses of three literals have 0.5, colourings 0.9

type forecast struct {
	exponent float64
	cuts     float64
}

func newForecast() forecast { return forecast{exponent: usualExponent, cuts: 4} }

// of returns the time of a slice, with all planning, given that of its tree.
func (f forecast) of(time race.Cost) race.Cost {
	const overhead = 2
	return overhead * min(time, smallSlice) * math.Pow(max(time/smallSlice, 1), f.exponent)
}

// learn takes a step of Newton's method, given the halves of a cut as shares of the whole.
func (f *forecast) learn(shares []float64) {
	const memory = 256 // cuts
	excess := -1.0
	for _, share := range shares {
		excess += math.Pow(share, f.exponent)
	}
	f.cuts = min(f.cuts+1, memory)
	f.exponent = min(max(f.exponent+excess/f.cuts, 0.25), 2)
}

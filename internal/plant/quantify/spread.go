package quantify

import (
	"context"
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/plant/stochastic"
)

// MaxTrials bounds the values that are kept for quantiles.
const MaxTrials = 10_000_000

// Spread is the top event's probability in some trials.
type Spread struct {
	Values          []float64 // in rising order
	Mean, Deviation float64
	Clipped         int // draws of a probability that were moved to 0 or 1
}

// Spread draws every distribution once in each of 2 or more trials.
func (t Top) Spread(ctx context.Context, trials int, seed uint64) (Spread, error) {
	e := t.evaluator(stochastic.Random)
	values, err := e.evaluate(ctx, trials, func(r *stochastic.Run, first, end int) error { return r.Draw(seed, first, end-first) })
	if err != nil {
		return Spread{}, err
	}
	slices.Sort(values)
	// Sums about the median keep their digits where the values hardly differ, and their scale keeps squares from underflow.
	median, scale, n := values[trials/2], values[trials-1]-values[0], float64(trials)
	s := Spread{Values: values, Mean: median, Clipped: e.clipped()}
	if scale == 0 {
		return s, nil
	}
	var sum, squares float64
	for _, x := range values {
		off := (x - median) / scale
		sum, squares = sum+off, squares+off*off
	}
	s.Mean, s.Deviation = median+sum/n*scale, math.Sqrt((squares-sum*sum/n)/(n-1))*scale
	return s, nil
}

// StandardError returns that of the mean.
func (s Spread) StandardError() float64 { return s.Deviation / math.Sqrt(float64(len(s.Values))) }

// Quantile returns the value that a share of the trials stay below, interpolated between two of them.
func (s Spread) Quantile(share float64) float64 {
	place, between := math.Modf(share * float64(len(s.Values)-1))
	below, above := s.Values[int(place)], s.Values[min(int(place)+1, len(s.Values)-1)]
	return below + between*(above-below)
}

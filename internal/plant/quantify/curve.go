package quantify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
)

// Limits of a curve.
const (
	MaxSteps = 1_000_000
	maxJumps = 100_000
)

// Point is the top event's probability at a time.
type Point struct{ Hours, Probability float64 }

// Curve is the top event's probability over a mission.
type Curve struct {
	// Points has one at each step and at the end, and one on each side of a jump at a periodic test.
	Points []Point
	// Average is the integral over the mission's length. It does not depend on the step.
	Average float64
	// Shares has the part of the mission that is spent at each Level.
	Shares  [len(Bounds) + 1]float64
	Clipped bool // some event's probability has left the range from 0 to 1
}

// Bounds has the probability of failure on demand below which each safety integrity level of IEC 61508 begins, from 1 to 4.
var Bounds = [...]float64{1e-1, 1e-2, 1e-3, 1e-4}

// Level returns the safety integrity level of a probability of failure on demand, or 0 if it reaches none.
func Level(probability float64) (level int) {
	for level < len(Bounds) && probability < Bounds[level] {
		level++
	}
	return level
}

// Curve follows a mission of some hours, in at most MaxSteps steps.
func (t Top) Curve(ctx context.Context, hours, step float64) (c Curve, err error) {
	e := t.evaluator(stochastic.Timed)
	jumps, few := e.weights.Jumps(hours, maxJumps)
	if !few {
		return c, fmt.Errorf("the curve is %w: the mission has more periodic tests than the limit of %d", formula.ErrTooLarge, maxJumps)
	}
	// The sides of a jump are this far from it, a power of ten that prints well.
	gap := math.Pow(10, math.Floor(math.Log10(hours))-9)
	var sides []float64
	for _, at := range jumps {
		sides = append(sides, tidy(max(at-gap, 0)), tidy(at), tidy(min(at+gap, hours)))
	}
	grid := steps(hours, step)
	if c.Points, err = e.points(ctx, slices.Concat(grid, sides), hours); err != nil {
		return c, err
	}
	c.Points = withoutIdleSides(c.Points, grid, gap)
	const firstPieces = 64
	outline, err := e.points(ctx, slices.Concat(steps(hours, hours/firstPieces), sides), hours)
	if err != nil {
		return c, err
	}
	if hours == 0 {
		c.Average, c.Shares[Level(outline[0].Probability)] = outline[0].Probability, 1
	} else {
		err = c.integrate(ctx, e, outline, gap)
	}
	c.Clipped = e.clipped() > 0
	return c, err
}

// tidy makes 0.3 of 3 times 0.1.
func tidy(hours float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(hours, 'g', 15, 64), 64)
	return short
}

func steps(hours, step float64) (times []float64) {
	for i := 0.0; tidy(i*step) < hours; i++ {
		times = append(times, tidy(i*step))
	}
	return append(times, hours)
}

// points evaluates the distinct times of a mission, in order.
func (e *evaluator) points(ctx context.Context, times []float64, hours float64) ([]Point, error) {
	slices.Sort(times)
	times = slices.DeleteFunc(slices.Compact(times), func(at float64) bool { return at > hours })
	values, err := e.at(ctx, times)
	points := make([]Point, len(values))
	for i, p := range values {
		points[i] = Point{times[i], p}
	}
	return points, err
}

func (e *evaluator) at(ctx context.Context, times []float64) ([]float64, error) {
	return e.evaluate(ctx, len(times), func(r *stochastic.Run, first, end int) error { return r.At(times[first:end]...) })
}

// withoutIdleSides drops the point beside a test where the curve does not jump on that side.
func withoutIdleSides(points []Point, grid []float64, gap float64) (kept []Point) {
	// Across the gap, a slope adds at most 1e-9 of the peak for each test in the mission.
	least := 1e-6 * slices.MaxFunc(points, func(p, q Point) int { return cmp.Compare(p.Probability, q.Probability) }).Probability
	near := func(i, j int) bool {
		return 0 <= j && j < len(points) && math.Abs(points[i].Hours-points[j].Hours) < 1.5*gap
	}
	for i, p := range points {
		test := i + 1
		if near(i, i-1) {
			test = i - 1
		}
		_, isStep := slices.BinarySearch(grid, p.Hours)
		if isStep || near(i, i-1) == near(i, i+1) || math.Abs(p.Probability-points[test].Probability) > least {
			kept = append(kept, p)
		}
	}
	return kept
}

// integrate halves the pieces of an outline until each is nearly straight, and adds them up by Simpson's rule.
func (c *Curve) integrate(ctx context.Context, e *evaluator, outline []Point, gap float64) error {
	const (
		bend       = 1e-4    // that a piece may keep, against the average. The rule's error is far below its square.
		crossing   = 1e-4    // of the mission, for a piece that changes its level
		mostPieces = 1 << 21 // in a round, which only a curve that swings without end would reach
	)
	hours, rough := outline[len(outline)-1].Hours, 0.0
	pieces := make([][2]Point, len(outline)-1)
	for i := range pieces {
		pieces[i] = [2]Point(outline[i:])
		rough += (outline[i].Probability + outline[i+1].Probability) / 2 * (outline[i+1].Hours - outline[i].Hours) / hours
	}
	for len(pieces) > 0 {
		if len(pieces) > mostPieces {
			return fmt.Errorf("the curve is %w: its average needs more pieces than the limit of %d", formula.ErrTooLarge, mostPieces)
		}
		times := make([]float64, len(pieces))
		for i, piece := range pieces {
			times[i] = (piece[0].Hours + piece[1].Hours) / 2
		}
		values, err := e.at(ctx, times)
		if err != nil {
			return err
		}
		var halves [][2]Point
		for i, piece := range pieces {
			from, middle, to := piece[0], Point{times[i], values[i]}, piece[1]
			share, chord := (to.Hours-from.Hours)/hours, (from.Probability+to.Probability)/2
			isBent := math.Abs(middle.Probability-chord) > bend*cmp.Or(rough, chord)
			if (isBent || share > crossing && Level(from.Probability) != Level(to.Probability)) && to.Hours-from.Hours > 2*gap {
				halves = append(halves, [2]Point{from, middle}, [2]Point{middle, to})
				continue
			}
			c.Average += share * (chord + 2*middle.Probability) / 3
			c.divide(share/2, from.Probability, middle.Probability)
			c.divide(share/2, middle.Probability, to.Probability)
		}
		pieces = halves
	}
	return nil
}

// divide adds a straight piece of the mission to the levels that it crosses.
func (c *Curve) divide(share, from, to float64) {
	low, high := min(from, to), max(from, to)
	level, top := Level(low), Level(high)
	for reached := low; ; level-- {
		if level == top {
			if high > low {
				share *= (high - reached) / (high - low)
			}
			c.Shares[level] += share
			return
		}
		c.Shares[level] += share * (Bounds[level-1] - reached) / (high - low)
		reached = Bounds[level-1]
	}
}

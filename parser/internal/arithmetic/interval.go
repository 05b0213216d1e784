package arithmetic

import "math"

// largest is the size up to which a float64 adds two whole numbers exactly.
const largest = 1 << 52

// interval is the whole numbers between two ends, which may be infinite.
type interval struct{ low, high float64 }

func point(x float64) interval { return interval{x, x} }

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

func (a interval) empty() bool   { return a.low > a.high }
func (a interval) bounded() bool { return !math.IsInf(a.high-a.low, 0) }

func (a interval) intersect(b interval) interval {
	return interval{max(a.low, b.low), min(a.high, b.high)}
}
func (a interval) hull(b interval) interval { return interval{min(a.low, b.low), max(a.high, b.high)} }

// below returns x, or a smaller number where x may have been rounded.
func below(x float64) float64 {
	if x < -largest {
		return math.Inf(-1)
	}
	return min(x, largest)
}

func (a interval) times(b interval) interval {
	product := interval{math.Inf(1), math.Inf(-1)}
	for _, x := range []float64{a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high} {
		if math.IsNaN(x) { // 0 times infinity
			x = 0
		}
		product = product.hull(point(x))
	}
	return interval{below(product.low), -below(-product.high)}
}

// solve returns the x for which some number of a, times x, is at most the bound.
func (a interval) solve(bound float64) interval {
	x := everything()
	switch {
	case math.Abs(bound) > largest:
	case a.low > 0:
		x.high = math.Floor(max(bound/a.low, bound/a.high))
	case a.high < 0:
		x.low = math.Ceil(min(bound/a.low, bound/a.high))
	}
	return x
}

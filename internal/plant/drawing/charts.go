package drawing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/plant/quantify"
)

// The frame of a chart, in pixels.
const (
	chartWidth, chartHeight = 760.0, 300.0
	chartLeft, chartRight   = 70.0, chartWidth - 30
	chartTop, chartBottom   = 40.0, chartHeight - 42
)

// axis maps numbers to pixels.
type axis struct{ low, high, from, to float64 }

func (a axis) at(x float64) float64 { return a.from + (x-a.low)/(a.high-a.low)*(a.to-a.from) }

// roundStep returns 1, 2 or 5 times a power of ten, of which a range has about five.
func roundStep(length float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(length/6)))
	for _, factor := range []float64{1, 2, 5} {
		if length/(factor*power) <= 7 {
			return factor * power
		}
	}
	return 10 * power
}

func (a axis) ticks(step float64) (all []float64) {
	for n := math.Ceil(a.low / step); n*step <= a.high+step/1e6 && len(all) < 20; n++ {
		all = append(all, cmp.Or(n*step, 0)) // never -0
	}
	return all
}

// upTo returns a vertical axis from 0 to a round number, and draws its grid.
func (c *canvas) upTo(most float64, title string) axis {
	step := roundStep(cmp.Or(max(most, 0), 1))
	y := axis{0, max(math.Ceil(most/step), 1) * step, chartBottom, chartTop}
	for _, tick := range y.ticks(step) {
		c.stroke(`stroke-opacity=".15"`, "M%.0f %.1fH%.0f", chartLeft, y.at(tick), chartRight)
		c.text(chartLeft-8, y.at(tick)+4, `text-anchor="end"`, Number(tick, 4))
	}
	c.text(0, 0, fmt.Sprintf(`text-anchor="middle" transform="translate(12 %.0f) rotate(-90)"`, (chartTop+chartBottom)/2), title)
	return y
}

func (c *canvas) below(x axis, ticks []float64, label func(float64) string, title string) {
	c.stroke("", "M%.0f %.0fH%.0f", chartLeft, chartBottom, chartRight)
	for _, tick := range ticks {
		c.stroke("", "M%.1f %.0fv5", x.at(tick), chartBottom)
		c.text(x.at(tick), chartBottom+18, `text-anchor="middle"`, label(tick))
	}
	c.text((chartLeft+chartRight)/2, chartHeight-5, `text-anchor="middle"`, title)
}

func plain(x float64) string { return Number(x, 6) }

const dashed = `stroke-dasharray="5 4"`

// Curve draws the probability over the mission time, and its average.
func Curve(curve quantify.Curve) string {
	var c canvas
	points := curve.Points
	x := axis{0, cmp.Or(points[len(points)-1].Hours, 1), chartLeft, chartRight}
	y := c.upTo(slices.MaxFunc(points, byProbability).Probability, "probability")
	c.below(x, x.ticks(roundStep(x.high)), plain, "hours")
	var line strings.Builder
	for _, p := range thinned(points, x) {
		fmt.Fprintf(&line, "%.1f,%.1f ", x.at(p.Hours), y.at(p.Probability))
	}
	c.printf(`<polyline fill="none" stroke="%s" stroke-width="1.6" stroke-linejoin="round" points="%s"/>`, accent, line.String())
	c.stroke(dashed, "M%.0f %.1fH%.0fM%.0[1]f 18h28", chartLeft, y.at(curve.Average), chartRight)
	c.text(chartLeft+34, 22, "", "average "+Number(curve.Average, 4))
	return c.svg(chartWidth, chartHeight, "the probability over the mission time")
}

func byProbability(p, q quantify.Point) int { return cmp.Compare(p.Probability, q.Probability) }

// thinned keeps the ends, the highest and the lowest of the points in each column of pixels.
func thinned(points []quantify.Point, x axis) (kept []quantify.Point) {
	for len(points) > 0 {
		n := 1
		for n < len(points) && int(x.at(points[n].Hours)) == int(x.at(points[0].Hours)) {
			n++
		}
		four := []quantify.Point{points[0], slices.MinFunc(points[:n], byProbability), slices.MaxFunc(points[:n], byProbability), points[n-1]}
		slices.SortFunc(four, func(p, q quantify.Point) int { return cmp.Compare(p.Hours, q.Hours) })
		kept, points = append(kept, slices.Compact(four)...), points[n:]
	}
	return kept
}

// Spread draws a histogram of the trials, with their mean and quantiles. The first and the last bar take in the far tails.
func Spread(spread quantify.Spread) string {
	const bars, tail, wide = 48, 0.001, 30 // a range wider than that factor is drawn by its logarithm
	var c canvas
	low, high := spread.Quantile(tail), max(spread.Quantile(1-tail), spread.Mean)
	scale, label, title := func(p float64) float64 { return p }, plain, "probability"
	isWide := low > 0 && high > wide*low
	if isWide {
		scale, title = math.Log10, "probability, on a logarithmic scale"
		label = func(power float64) string { return Number(math.Pow(10, power), 1) }
	} else if high-low <= 1e-5*high {
		low, high = low*0.9, cmp.Or(high*1.1, 1)
	}
	x := axis{scale(low), scale(high), chartLeft, chartRight}
	place := func(p float64) float64 { return min(max(x.at(scale(p)), chartLeft), chartRight) }
	const width = (chartRight - chartLeft) / bars
	var shares [bars]float64
	for _, p := range spread.Values {
		shares[min(int((place(p)-chartLeft)/width), bars-1)] += 100 / float64(len(spread.Values))
	}
	y := c.upTo(slices.Max(shares[:]), "% of the trials")
	for i, share := range shares {
		c.printf(`<rect fill="%s" fill-opacity=".65" x="%.1f" y="%.1f" width="%.1f" height="%.1f"/>`,
			accent, chartLeft+float64(i)*width+0.5, y.at(share), width-1, chartBottom-y.at(share))
	}
	step := roundStep(x.high - x.low)
	if isWide {
		step = max(step, 1)
	}
	c.below(x, x.ticks(step), label, title)
	for _, share := range []float64{0.05, 0.5, 0.95} {
		at := place(spread.Quantile(share))
		c.stroke(dashed, "M%.1f %.0fV%.0f", at, chartTop-4, chartBottom)
		c.text(at, chartTop-8, `text-anchor="middle"`, fmt.Sprintf("%.0f%%", 100*share))
	}
	c.stroke("", "M%.1f %.0fV%.0f", place(spread.Mean), chartTop-20, chartBottom)
	c.text(place(spread.Mean), chartTop-24, `text-anchor="middle" `+bold, "mean")
	return c.svg(chartWidth, chartHeight, "the spread of the probability")
}

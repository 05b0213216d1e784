package combined

import (
	"math/big"
	"slices"

	"github.com/stretchr/testify/require"
)

// countQuestions are those that a grammar answers.
var countQuestions = []question{
	{name: "count", flags: withAll, doors: append([]door{byJob, byLibrary}, usualDoors...), check: checkCount},
	{name: "bounds", flags: withAll, doors: usualDoors, check: checkBounds},
	{name: "approx", flags: withAll, doors: usualDoors, check: checkEstimate},
	{name: "marginals", flags: withAll, doors: usualDoors, check: checkMarginals},
	{name: "models", flags: withAll, doors: append([]door{byLibrary}, usualDoors...), check: checkModels},
	{name: "sample", flags: withAll, doors: usualDoors, check: checkSample},
	{name: "best", flags: withAll, doors: usualDoors, check: checkBest},
}

// drawExact returns --exact half the time, and whether the numbers will be exact.
func (c *trial) drawExact() ([]option, bool) {
	if oneIn(c.roll, 2) {
		return nil, c.weighing == nil
	}
	return []option{opt("exact", true)}, true
}

func checkCount(c *trial) {
	var reply struct {
		Count       string
		Satisfiable *bool
	}
	options, exact := c.drawExact()
	c.ask(&reply, "count", options...)
	models := c.models()
	c.requireNumber(c.total(models), reply.Count, exact)
	if reply.Satisfiable != nil {
		require.Equal(c, len(models) > 0, *reply.Satisfiable)
	}
}

func checkBounds(c *trial) {
	if c.hasNegativeWeight() {
		return
	}
	var reply struct{ Low, High string }
	c.ask(&reply, "count", opt("bounds", true))
	want := c.total(c.models())
	c.requireNumber(want, reply.Low, c.weighing == nil)
	c.requireNumber(want, reply.High, c.weighing == nil)
}

// checkEstimate asks for odds of a million to one, so that it can insist on the tolerance.
func checkEstimate(c *trial) {
	if c.hasNegativeWeight() {
		return
	}
	var reply struct {
		Count    string
		Estimate bool
	}
	c.ask(&reply, "count", opt("approx", true), opt("delta", 1e-6), opt("seed", 1+c.roll(9)))
	want := c.total(c.models())
	if !reply.Estimate || want.Sign() == 0 {
		c.requireNumber(want, reply.Count, c.weighing == nil)
		return
	}
	ratio, _ := want.Quo(c.number(reply.Count), want).Float64()
	require.True(c, 1/1.8 <= ratio && ratio <= 1.8, "the estimate is off by a factor %g", ratio)
}

func checkMarginals(c *trial) {
	models := c.models()
	total := c.total(models)
	if total.Sign() == 0 && len(models) > 0 {
		return // shares of nothing mean nothing
	}
	var reply struct {
		Count     string
		Marginals []struct{ Name, Count, Share string }
	}
	options, exact := c.drawExact()
	fractions, wanted := options != nil, c.shown
	if shown := members(c.shown); len(shown) > 0 && oneIn(c.roll, 3) {
		v := shown[c.roll(len(shown))]
		options, wanted = append(options, opt("only", c.name(v))), 1<<v
	}
	c.ask(&reply, "marginals", options...)
	c.requireNumber(total, reply.Count, exact)
	var seen row
	for _, marginal := range reply.Marginals {
		v := c.variable(marginal.Name)
		seen |= 1 << v
		want := c.total(slices.DeleteFunc(slices.Clone(models), func(r row) bool { return !r.has(v) }))
		c.requireNumber(want, marginal.Count, exact)
		if len(models) > 0 {
			c.requireNumber(new(big.Rat).Quo(want, total), marginal.Share, fractions)
		}
	}
	require.Equal(c, wanted, seen)
}

func checkModels(c *trial) {
	require.Equal(c, c.models(), append([]row{}, slices.Sorted(slices.Values(c.list("models")))...))
}

func checkSample(c *trial) {
	if c.hasNegativeWeight() {
		return
	}
	if c.weight(c.models()...).Sign() == 0 {
		c.requireRefusal("sample")
		return
	}
	const n = 200
	samples := c.list("sample", opt("n", n), opt("seed", 1+c.roll(9)))
	require.Len(c, samples, n)
	for _, sample := range samples {
		require.Positive(c, c.weight(sample).Sign())
	}
	// By Hoeffding's inequality, a fair share is this far off less than once in 10^10.
	const tolerance = 0.25
	models := c.models()
	for _, v := range members(c.shown) {
		lacks := func(r row) bool { return !r.has(v) }
		want, _ := new(big.Rat).Quo(c.weight(slices.DeleteFunc(slices.Clone(models), lacks)...), c.weight(models...)).Float64()
		require.InDelta(c, want, float64(len(slices.DeleteFunc(slices.Clone(samples), lacks)))/n, tolerance, c.name(v))
	}
}

func checkBest(c *trial) {
	models := c.models()
	if len(models) == 0 {
		c.requireRefusal("best")
		return
	}
	n := 1 + c.roll(4)
	best := c.list("best", opt("n", n))
	weight := func(r row) *big.Rat { return c.weight(r) }
	weights := each(models, weight)
	slices.SortFunc(weights, func(a, b *big.Rat) int { return b.Cmp(a) })
	require.Equal(c, each(weights[:min(n, len(models))], (*big.Rat).RatString), each(each(best, weight), (*big.Rat).RatString))
	slices.Sort(best)
	require.Len(c, slices.Compact(best), min(n, len(models)), "a model is repeated")
}

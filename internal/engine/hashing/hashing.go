// Package hashing estimates a count with the guarantee of ApproxMC (Chakraborty,
// Meel and Vardi, 2013), in the form with rounding (Yang and Meel, 2023).
//
// Each random parity keeps about half of the models. So if m of them are the
// fewest that leave a cell small enough to list, there are about 2^m times as
// many models as it has. The answer is the median of a few such measurements.
package hashing

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Options adjust a run.
type Options struct {
	Epsilon, Delta float64 // the estimate is within a factor 1 + Epsilon with probability 1 - Delta
	Seed           uint64
	Meter          race.Meter
}

// Result is the outcome of a run.
type Result struct {
	Count *big.Int
	Exact bool // the models were few enough to list
}

// Run estimates the number of a problem's models, in which no variable may be required. It changes the problem.
func Run(ctx context.Context, p *reduce.Clauses, options Options) (Result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	plan := newPlan(options.Epsilon, options.Delta)
	var work float64
	var measurements []*big.Int
	p.Spend = func(done race.Cost) {
		work += done
		if err := options.Meter(done, work*float64(plan.rounds-len(measurements))/(float64(len(measurements))+0.5)); err != nil {
			cancel(err)
		}
	}
	if err := p.Reduce(ctx, reduce.ForEstimate); err != nil || p.Unsatisfiable {
		return Result{new(big.Int), true}, err
	}
	c := newCells(p, plan.threshold, rand.New(rand.NewPCG(options.Seed, 0)))
	if all := c.count(nil, plan.threshold); all < plan.threshold {
		return Result{new(big.Int).Lsh(big.NewInt(int64(all)), c.free), true}, context.Cause(ctx)
	}
	for len(measurements) < plan.rounds && ctx.Err() == nil {
		size, parities := c.measure()
		estimate := big.NewFloat(plan.round(size))
		count, _ := estimate.SetMantExp(estimate, parities+int(c.free)).Int(nil)
		measurements = append(measurements, count)
	}
	if err := context.Cause(ctx); err != nil {
		return Result{}, err
	}
	slices.SortFunc(measurements, (*big.Int).Cmp)
	return Result{Count: measurements[plan.rounds/2]}, nil
}

// plan has the constants of Yang and Meel's Algorithms 3 to 6.
type plan struct {
	threshold   int     // a cell is small if it has fewer models
	rounds      int     // odd
	least, most float64 // what a small cell's size is rounded into
}

func newPlan(epsilon, delta float64) plan {
	pivot := 9.84 * (1 + 1/epsilon) * (1 + 1/epsilon)
	p := plan{threshold: int(math.Ceil(pivot * (1 + epsilon/(1+epsilon)))), rounds: 1, most: math.Inf(1)}
	var under float64 // bounds the chance that one measurement is too low
	over := 0.169     // and too high
	switch {
	case epsilon < math.Sqrt2-1:
		p.least, under = math.Sqrt(1+2*epsilon)/2*pivot, 0.262
	case epsilon < 1:
		p.least, under = pivot/math.Sqrt2, 0.157
	case epsilon < 3:
		p.least, under = pivot, 0.085
	case epsilon < 4*math.Sqrt2-1:
		p.least, p.most, under, over = pivot, pivot, 0.055, 0.044
	default:
		p.least, p.most, under, over = math.Sqrt2*pivot, math.Sqrt2*pivot, 0.023, 0.044
	}
	for majority(p.rounds, under)+majority(p.rounds, over) > delta {
		p.rounds += 2
	}
	return p
}

func (p plan) round(size int) float64 { return min(max(float64(size), p.least), p.most) }

// majority returns the chance that more than half of n trials happen, if each does with chance p.
func majority(n int, p float64) (chance float64) {
	logFactorial := func(k int) float64 {
		log, _ := math.Lgamma(float64(k + 1))
		return log
	}
	for k := n/2 + 1; k <= n; k++ {
		chance += math.Exp(logFactorial(n) - logFactorial(k) - logFactorial(n-k) + float64(k)*math.Log(p) + float64(n-k)*math.Log1p(-p))
	}
	return chance
}

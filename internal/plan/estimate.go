package plan

import (
	"context"
	"fmt"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/hashing"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/search"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Tolerance is that of package compile.
type Tolerance struct {
	Epsilon, Delta float64
	Seed           uint64
}

// Estimate races an estimate of f's count or weight against the exact answer, and says which came first.
func Estimate(ctx context.Context, f *formula.Formula, tolerance Tolerance, options Options) (value *big.Float, exact bool, err error) {
	const leastEpsilon = 1e-3 // where a cell has ten million models
	switch {
	case !(tolerance.Epsilon >= leastEpsilon):
		return nil, false, fmt.Errorf("epsilon must be at least %v, not %v", leastEpsilon, tolerance.Epsilon)
	case !(tolerance.Delta > 0 && tolerance.Delta < 1):
		return nil, false, fmt.Errorf("delta must be between 0 and 1, not %v", tolerance.Delta)
	case !f.Vars().Weighted():
		toFloat := func(n algebra.Int) *big.Float { return new(big.Float).SetInt(n.Big()) }
		return estimate(newCompilation(ctx, f, algebra.Count{}, options), f, tolerance, toFloat)
	}
	for _, v := range f.Vars().Shown() {
		if f.Vars().Weight(v.Lit(true)).Sign() < 0 || f.Vars().Weight(v.Lit(false)).Sign() < 0 {
			return nil, false, fmt.Errorf("an estimate cannot take the weights of %s: they are negative", f.Vars().Name(v))
		}
	}
	return estimate(newCompilation(ctx, f, algebra.NewRounded(f.Vars()), options), f, tolerance, algebra.Float.Big)
}

func estimate[V any](c *compilation[V], f *formula.Formula, tolerance Tolerance, toFloat func(V) *big.Float) (value *big.Float, exact bool, err error) {
	const hashingStart = 2e7
	var counted V
	r, err := c.reduce(f)
	if err != nil {
		return nil, false, err
	}
	estimating := func(meter race.Meter) error {
		factor, part, err := quickParts(c, r, c.algebra, meter)
		if err != nil {
			return err
		} else if part == nil {
			return errStepsAside
		}
		result, unit, err := hash(c.ctx, f.Vars(), part.Problem(), hashing.Options{
			Epsilon: tolerance.Epsilon, Delta: tolerance.Delta, Seed: tolerance.Seed, Meter: meter})
		if err != nil {
			return err
		} else if result.Count.Sign() == 0 && f.Vars().Weighted() {
			return errStepsAside // which knows whether there are models of no weight
		}
		value, exact = exactProduct(toFloat(factor), new(big.Float).SetInt(result.Count), unit), result.Exact
		if c.Report != nil {
			c.Report(Part{Path: byHashing, Variables: len(part.Formula().Outer), Satisfiable: result.Count.Sign() > 0, Reason: "it came before the exact count"})
		}
		return nil
	}
	start := eager.After(hashingStart + 4*search.StartingCost(f))
	if err := raceToTheEnd(c.meter, c.exactly(r, &counted), race.Runner{Left: start, Run: estimating}); err != nil {
		return nil, false, err
	} else if value == nil {
		return toFloat(counted), true, nil
	}
	return value, exact, nil
}

// hash estimates a problem's weight, as a number of units.
func hash(ctx context.Context, vars *formula.Vars, in *reduce.Problem, options hashing.Options) (hashing.Result, *big.Float, error) {
	p, err := in.Clauses(ctx)
	if err != nil {
		return hashing.Result{}, nil, err
	}
	unit := algebra.FloatOne
	for v, variable := range p.Variables { // not those that Weigh adds
		p.Variables[v].Literals = nil
		for _, l := range variable.Literals {
			ratio, ok := hashing.NewRatio(vars.Weight(l), vars.Weight(l.Not()))
			if !ok {
				return hashing.Result{}, nil, fmt.Errorf("an estimate cannot take the weights of %s: their ratio has more than %d bits; give them fewer digits",
					vars.Name(l.Var()), hashing.MaxWeightBits)
			}
			hashing.Weigh(p, formula.Var(v), ratio)
			unit = unit.Mul(algebra.FromRat(ratio.Unit))
		}
	}
	result, err := hashing.Run(ctx, p, options)
	return result, unit.Big(), err
}

func exactProduct(factors ...*big.Float) *big.Float {
	product := big.NewFloat(1)
	for _, factor := range factors {
		product.SetPrec(product.Prec()+factor.Prec()).Mul(product, factor)
	}
	return product
}

package stochastic

import (
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
)

// operation is a function of numbers, or a distribution.
type operation struct {
	arities []int  // nil for any but 0
	domain  string // ends the message about arguments that have no value
	exact   func(xs []*big.Rat) *big.Rat
	// quick is exact in float64, for trials, and may overwrite x. Rare operations, and those
	// that jump, such as comparisons, have none and stay exact.
	quick func(x []float64) float64

	// draw, which only a distribution has, fills a slice with independent values.
	draw    func(x []float64, r *rand.Rand, values []float64)
	prepare func(x []float64) []float64 // rewrites the arguments for draw
}

func unary(f func(x *big.Rat) *big.Rat) operation {
	return operation{arities: []int{1}, exact: func(xs []*big.Rat) *big.Rat { return f(xs[0]) }}
}

func binary(f func(x, y *big.Rat) *big.Rat) operation {
	return operation{arities: []int{2}, exact: func(xs []*big.Rat) *big.Rat { return f(xs[0], xs[1]) }}
}

func (op operation) withQuick(f func(x []float64) float64) operation {
	op.quick = f
	return op
}

func folded(exact func(x, y *big.Rat) *big.Rat, quick func(x, y float64) float64) operation {
	return operation{exact: func(xs []*big.Rat) *big.Rat { return fold(exact, xs) }, quick: func(x []float64) float64 {
		result := x[0]
		for _, y := range x[1:] {
			result = quick(result, y)
		}
		return result
	}}
}

func rounded(f func(float64) float64) operation {
	return unary(func(x *big.Rat) *big.Rat { return fromFloat(f(toFloat(x))) }).withQuick(func(x []float64) float64 { return f(x[0]) })
}

// comparison holds if Cmp gives one of the outcomes.
func comparison(outcomes ...int) operation {
	return binary(func(x, y *big.Rat) *big.Rat { return fromBool(slices.Contains(outcomes, x.Cmp(y))) })
}

func probability(x *big.Rat) *big.Rat {
	return valueIf(x.Sign() >= 0 && x.Num().Cmp(x.Denom()) <= 0, x)
}

var operations = sync.OnceValue(func() map[string]operation {
	all := map[string]operation{
		"add": folded(add, func(x, y float64) float64 { return x + y }),
		"sub": folded(sub, func(x, y float64) float64 { return x - y }),
		"mul": folded(mul, func(x, y float64) float64 { return x * y }),
		"div": folded(quo, func(x, y float64) float64 { return x / y }),
		"pow": binary(pow).withQuick(func(x []float64) float64 { return math.Pow(x[0], x[1]) }),
		"neg": unary(neg).withQuick(func(x []float64) float64 { return -x[0] }),
		"exp": unary(exp).withQuick(func(x []float64) float64 { return math.Exp(x[0]) }),
		"min": {exact: func(xs []*big.Rat) *big.Rat { return slices.MinFunc(xs, (*big.Rat).Cmp) }, quick: slices.Min[[]float64]},
		"max": {exact: func(xs []*big.Rat) *big.Rat { return slices.MaxFunc(xs, (*big.Rat).Cmp) }, quick: slices.Max[[]float64]},

		"mod": binary(mod), "floor": unary(floor), "mean": {exact: mean},
		"abs":  unary(func(x *big.Rat) *big.Rat { return new(big.Rat).Abs(x) }),
		"ceil": unary(func(x *big.Rat) *big.Rat { return neg(floor(neg(x))) }),
		"pi":   {arities: []int{0}, exact: func([]*big.Rat) *big.Rat { return fromFloat(math.Pi) }},

		"sin": rounded(math.Sin), "cos": rounded(math.Cos), "tan": rounded(math.Tan),
		"asin": rounded(math.Asin), "acos": rounded(math.Acos), "atan": rounded(math.Atan),
		"sinh": rounded(math.Sinh), "cosh": rounded(math.Cosh), "tanh": rounded(math.Tanh),
		"log": rounded(math.Log), "log10": rounded(math.Log10), "sqrt": rounded(math.Sqrt),

		"eq": comparison(0), "df": comparison(-1, 1), "lt": comparison(-1), "gt": comparison(1),
		"leq": comparison(-1, 0), "geq": comparison(0, 1),
		"not": unary(func(x *big.Rat) *big.Rat { return fromBool(isFalse(x)) }),
		"and": {exact: func(xs []*big.Rat) *big.Rat { return fromBool(!slices.ContainsFunc(xs, isFalse)) }},
		"or":  {exact: func(xs []*big.Rat) *big.Rat { return fromBool(slices.ContainsFunc(xs, isTrue)) }},
		"ite": {arities: []int{3}, quick: func(x []float64) float64 { // Apply has its exact value
			if math.IsNaN(x[0]) {
				return x[0]
			}
			return x[branch(x[0] != 0)]
		}},

		parameterTag:   unary(func(x *big.Rat) *big.Rat { return x }),
		probabilityTag: unary(probability),
	}
	maps.Copy(all, lifetimes())
	maps.Copy(all, deviates())
	return all
})

// approximate evaluates the operation in float64, a distribution at its mean. NaN is no value.
func (op *operation) approximate(x []float64) float64 {
	if op.quick != nil {
		return op.quick(x)
	}
	xs := make([]*big.Rat, len(x))
	for i := range x {
		if xs[i] = fromFloat(x[i]); xs[i] == nil {
			return math.NaN()
		}
	}
	return orNaN(op.exact(xs))
}

func orNaN(x *big.Rat) float64 {
	if x == nil {
		return math.NaN()
	}
	return toFloat(x)
}

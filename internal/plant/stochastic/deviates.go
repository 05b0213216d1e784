package stochastic

import (
	"math"
	"math/big"
	"math/rand/v2"
	"sync"
)

// deviates returns the random deviates. The exact value of each is its mean.
func deviates() map[string]operation {
	return map[string]operation{
		"uniform-deviate": deviate(": it takes a lower and an upper bound",
			func(xs []*big.Rat) *big.Rat { return valueIf(xs[0].Cmp(xs[1]) <= 0, mean(xs)) },
			func(x []float64, r *rand.Rand) float64 { return x[0] + (x[1]-x[0])*r.Float64() }, 2),
		"normal-deviate": deviate(": it takes a mean, and a standard deviation from 0 up",
			func(xs []*big.Rat) *big.Rat { return valueIf(xs[1].Sign() >= 0, xs[0]) },
			func(x []float64, r *rand.Rand) float64 { return x[0] + x[1]*r.NormFloat64() }, 2),
		"gamma-deviate": deviate(": it takes a positive shape and scale",
			func(xs []*big.Rat) *big.Rat { return valueIf(arePositive(xs), mul(xs[0], xs[1])) },
			func(x []float64, r *rand.Rand) float64 { return math.Exp(logGamma(x[0], r)) * x[1] }, 2),
		"beta-deviate": deviate(": it takes two positive shapes",
			func(xs []*big.Rat) *big.Rat { return valueIf(arePositive(xs), quo(xs[0], sum(xs))) },
			func(x []float64, r *rand.Rand) float64 {
				return 1 / (1 + math.Exp(logGamma(x[1], r)-logGamma(x[0], r)))
			}, 2),
		"histogram": deviate(": it needs a bin, and rising bounds", histogram, drawBin),
		"lognormal-deviate": {arities: []int{2, 3}, exact: lognormal, prepare: ofLogarithm, draw: drawLognormals,
			domain: ": it takes a mean, an error factor from 1 up and a confidence level between 0.5 and 1, or the mean and the standard deviation of the logarithm"},
	}
}

func deviate(domain string, mean func([]*big.Rat) *big.Rat, draw func([]float64, *rand.Rand) float64, arities ...int) operation {
	return operation{arities: arities, domain: domain, exact: mean, prepare: func(x []float64) []float64 { return x },
		draw: func(x []float64, r *rand.Rand, values []float64) {
			for i := range values {
				values[i] = draw(x, r)
			}
		}}
}

func valueIf(valid bool, value *big.Rat) *big.Rat {
	if valid {
		return value
	}
	return nil
}

func arePositive(pair []*big.Rat) bool { return pair[0].Sign() > 0 && pair[1].Sign() > 0 }

func lognormal(xs []*big.Rat) *big.Rat {
	if len(xs) == 3 {
		return valueIf(xs[0].Sign() >= 0, xs[0])
	}
	mu, sigma := toFloat(xs[0]), toFloat(xs[1])
	return valueIf(sigma >= 0, fromFloat(math.Exp(mu+sigma*sigma/2)))
}

// histogram weighs each bin's value by its width. It takes the lower bound, and then each upper bound and value.
func histogram(xs []*big.Rat) *big.Rat {
	area, bound := whole(0), xs[0]
	for bins := xs[1:]; len(bins) > 0; bins = bins[2:] {
		if bins[0].Cmp(bound) <= 0 {
			return nil
		}
		area, bound = add(area, mul(sub(bins[0], bound), bins[1])), bins[0]
	}
	return quo(area, sub(bound, xs[0]))
}

// ofLogarithm turns a lognormal's mean, error factor and confidence level into the mean and the deviation of its logarithm.
func ofLogarithm(x []float64) []float64 {
	if len(x) == 3 {
		sigma := math.Log(x[1]) / (math.Sqrt2 * math.Erfinv(2*x[2]-1))
		if !(x[1] >= 1 && 0.5 < x[2] && x[2] < 1) {
			sigma = math.NaN()
		}
		x[0], x[1] = math.Log(x[0])-sigma*sigma/2, sigma
	}
	return x
}

// drawLognormals is where most trials spend most of their time.
func drawLognormals(x []float64, r *rand.Rand, values []float64) {
	for i := range values {
		values[i] = x[0] + x[1]*r.NormFloat64()
	}
	exponentiate(values)
}

// powersOfTwo has 2^(i/256).
var powersOfTwo = sync.OnceValue(func() (powers *[256]float64) {
	powers = new([256]float64)
	for i := range powers {
		powers[i] = math.Exp2(float64(i) / 256)
	}
	return powers
})

// exponentiate is math.Exp of each value, to 13 digits. A table and a short series take 2 ns where that took 29.
func exponentiate(values []float64) {
	const (
		unit    = math.Ln2 / 256
		rounder = 3 << 51 // a sum with it has the nearest whole number in its low bits
	)
	powers := powersOfTwo()
	for i, x := range values {
		if !(math.Abs(x) < 200) {
			values[i] = math.Exp(x)
			continue
		}
		shifted := x*(1/unit) + rounder
		units, rest := math.Float64bits(shifted), x-(shifted-rounder)*unit
		power := math.Float64frombits(math.Float64bits(powers[uint8(units)]) + units>>8<<52)
		values[i] = power * (1 + rest + rest*rest*(0.5+rest*(1.0/6+rest*(1.0/24))))
	}
}

// logGamma draws the logarithm of a gamma variate of scale 1, by the method of Marsaglia and Tsang (2000).
// The variate itself can underflow where the shape is small.
func logGamma(shape float64, r *rand.Rand) float64 {
	switch {
	case !(shape > 0) || math.IsInf(shape, 0):
		return math.NaN()
	case shape < 1:
		return logGamma(shape+1, r) - r.ExpFloat64()/shape
	}
	d := shape - 1.0/3
	for {
		z := r.NormFloat64()
		root := 1 + z/math.Sqrt(9*d)
		if v := root * root * root; v > 0 && -r.ExpFloat64() < z*z/2+d*(1-v+math.Log(v)) {
			return math.Log(d * v)
		}
	}
}

// drawBin returns the value of a bin that is chosen by its width.
func drawBin(x []float64, r *rand.Rand) float64 {
	point, bins := x[0]+(x[len(x)-2]-x[0])*r.Float64(), x[1:]
	for len(bins) > 2 && bins[0] <= point {
		bins = bins[2:]
	}
	return bins[1]
}

package openpsa

import (
	"math"
	"math/big"
)

// deviates returns the random deviates, each of which stands for its mean.
func deviates() map[string]operation {
	two := []int{2}
	return map[string]operation{
		"uniform-deviate": {two, func(xs []*big.Rat) *big.Rat { return valueIf(xs[0].Cmp(xs[1]) <= 0, mean(xs)) },
			": it takes a lower and an upper bound"},
		"normal-deviate": {two, func(xs []*big.Rat) *big.Rat { return valueIf(xs[1].Sign() >= 0, xs[0]) },
			": it takes a mean, and a standard deviation from 0 up"},
		"gamma-deviate": {two, func(xs []*big.Rat) *big.Rat { return valueIf(arePositive(xs), mul(xs[0], xs[1])) },
			": it takes a positive shape and scale"},
		"beta-deviate": {two, func(xs []*big.Rat) *big.Rat { return valueIf(arePositive(xs), quo(xs[0], sum(xs))) },
			": it takes two positive shapes"},
		"lognormal-deviate": {[]int{2, 3}, lognormal,
			": it takes a mean, an error factor and a confidence level, or the mean and the standard deviation of the logarithm"},
		"histogram": {nil, histogram, ": it needs a bin, and rising bounds"},
	}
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

package contraction

import (
	"math"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

const (
	// exactBits are those of the integers that a float64 holds. Where no term is negative, every
	// entry that adds to a sum is at most that sum, so a smaller sum is exact.
	exactBits = 53
	// rangeBits is less than the exponent of a float64 allows, by the digits of a pair and the logarithm of any run's terms.
	rangeBits = 860
	// Moduli are the primes from here down. A block's sum of products of residues is then exact.
	largestModulus = 3 << 23
	modulusBits    = 24
)

// resultOf refuses a sum of 0, which does not tell whether there is a model. A solver soon does.
func resultOf[V any](total *big.Rat, slices int64, err error, value func(*big.Rat) V) (engine.Result[V], error) {
	if err != nil {
		return engine.Result[V]{}, err
	} else if total.Sign() == 0 {
		return engine.Result[V]{}, errRange
	}
	return engine.Result[V]{Value: value(total), Satisfiable: true, States: slices}, nil
}

func log2Of(x *big.Rat) float64 {
	var mantissa big.Float
	exponent := mantissa.SetRat(x).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log2(math.Abs(fraction)) + float64(exponent)
}

// integers sums a slice in floating point. If that may have been rounded, it tells how many
// passes with moduli the sum needs, and the Chinese remainder theorem joins those.
type integers struct {
	values []algebra.Int
	rough  []number // or nil, if one is negative or a sum could overflow
	bound  float64  // the logarithm of any sum is less
}

// passesFor returns the moduli that a sum needs, with room for a sign and for an error in its logarithm.
func passesFor(log2 float64) int { return int(log2+2)/modulusBits + 1 }

func sumIntegers(n network, values []algebra.Int, options Options) (engine.Result[algebra.Int], error) {
	z := integers{values: values}
	var log2 []float64
	for _, value := range values {
		rough, _ := value.Big().Float64()
		z.rough, log2 = append(z.rough, number{rough}), append(log2, log2Of(new(big.Rat).SetInt(value.Big())))
	}
	z.bound = n.log2Bound(log2)
	passes := 1
	if z.bound > rangeBits || slices.ContainsFunc(z.rough, func(x number) bool { return x[0] < 0 }) {
		z.rough, passes = nil, passesFor(z.bound)
	} else if likely := z.bound / 2; likely > exactBits {
		passes += passesFor(likely)
	}
	total, slices, err := arithmetic{singles, float64(passes), z.sum}.total(n, options)
	return resultOf(total, slices, err, func(x *big.Rat) algebra.Int { return algebra.FromBig(x.Num()) })
}

func (z integers) sum(m *machine) (*big.Rat, error) {
	bound := z.bound
	if z.rough != nil {
		sum, err := m.pass(z.rough, 0)
		if bound = math.Log2(sum[0]); err != nil || sum[0] < 1<<exactBits {
			return new(big.Rat).SetFloat64(sum[0]), err
		}
	}
	total, product, modulus := new(big.Int), big.NewInt(1), big.NewInt(largestModulus)
	residues := make([]number, len(z.values))
	for range passesFor(bound) {
		for modulus.SetInt64(modulus.Int64() - 1); !modulus.ProbablyPrime(0); { // which is certain below 2^64
			modulus.SetInt64(modulus.Int64() - 1)
		}
		for i, value := range z.values {
			residues[i][0] = float64(nearestResidue(value.Big(), modulus).Int64())
		}
		sum, err := m.pass(residues, float64(modulus.Int64()))
		if err != nil {
			return nil, err
		}
		step := big.NewInt(int64(sum[0]))
		step.Mul(step.Sub(step, total), new(big.Int).ModInverse(product, modulus))
		total.Add(total, step.Mul(step.Mod(step, modulus), product))
		product.Mul(product, modulus)
	}
	return new(big.Rat).SetInt(nearestResidue(total, product)), nil
}

// nearestResidue overwrites x with its residue of least magnitude.
func nearestResidue(x, modulus *big.Int) *big.Int {
	if x.Mod(x, modulus); x.Cmp(new(big.Int).Rsh(modulus, 1)) > 0 {
		x.Sub(x, modulus)
	}
	return x
}

// sumWeights works on pairs of float64s. They have the digits of a Float, but not its range,
// so each table is scaled, and a sum that underflow could have changed is refused.
func sumWeights(n network, values []algebra.Float, options Options) (engine.Result[algebra.Float], error) {
	scaled, log2, exponent := make([]number, len(values)), make([]float64, len(values)), 0
	for _, t := range n.tables {
		largest := math.Inf(-1)
		for _, e := range t.entries {
			largest = max(largest, values[e].Log2())
		}
		if math.IsInf(largest, -1) {
			return engine.Result[algebra.Float]{}, errRange
		}
		shift := int(math.Ceil(largest))
		for _, e := range t.entries {
			value := values[e].Big()
			high, _ := value.SetMantExp(value, -shift).Float64()
			low, _ := value.Sub(value, big.NewFloat(high)).Float64()
			scaled[e], log2[e] = number{high, low}, math.Log2(high)
		}
		exponent += shift
	}
	scaled[one] = number{1}
	bound := n.log2Bound(log2)
	if bound > rangeBits {
		return engine.Result[algebra.Float]{}, errRange
	}
	total, slices, err := arithmetic{pairs, 1, func(m *machine) (*big.Rat, error) {
		sum, err := m.pass(scaled, 0)
		high := new(big.Rat).SetFloat64(sum[0])
		return high.Add(high, new(big.Rat).SetFloat64(sum[1])), err
	}}.total(n, options)
	if err == nil && log2Of(total) < bound-rangeBits {
		err = errRange
	}
	return resultOf(total, slices, err, func(x *big.Rat) algebra.Float { return algebra.FromRat(x).TimesTwoTo(exponent) })
}

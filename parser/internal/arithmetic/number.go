package arithmetic

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/internal/detail"
)

// factor is an unknown: 1 if a feature is selected, or the value of an Integer feature. Both are 0 if it is not.
type factor struct {
	feature *detail.Feature
	isValue bool
}

func compareFactors(a, b factor) int {
	if a.feature != b.feature || a.isValue == b.isValue {
		return cmp.Compare(a.feature.Var, b.feature.Var)
	}
	if a.isValue {
		return 1
	}
	return -1
}

type term struct {
	coefficient *big.Rat
	factors     []factor // sorted
}

// polynomial is a sum of terms, which may repeat each other's factors.
type polynomial []term

// maxTerms bounds what multiplying out may make, in time and in memory.
const maxTerms = 100_000

var errTooManyTerms = fmt.Errorf("multiplied out, this has more terms and factors than the limit of %d", maxTerms)

// collected returns the polynomial with each product of factors once, and its constant first.
func (p polynomial) collected() (sum polynomial) {
	byFactors := func(a, b term) int { return slices.CompareFunc(a.factors, b.factors, compareFactors) }
	for _, t := range slices.SortedFunc(slices.Values(p), byFactors) {
		if last := len(sum) - 1; last >= 0 && byFactors(sum[last], t) == 0 {
			sum[last].coefficient = new(big.Rat).Add(sum[last].coefficient, t.coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t term) bool { return t.coefficient.Sign() == 0 })
}

func (p polynomial) scaled(by *big.Rat) polynomial {
	product := make(polynomial, len(p))
	for i, t := range p {
		product[i] = term{new(big.Rat).Mul(t.coefficient, by), t.factors}
	}
	return product
}

func (p polynomial) negated() polynomial { return p.scaled(big.NewRat(-1, 1)) }

// times takes nil for 1, as a Number's denominator does.
func (p polynomial) times(q polynomial) (polynomial, error) {
	switch {
	case p == nil:
		return q, nil
	case q == nil:
		return p, nil
	}
	product, size := polynomial{}, 0
	p, q = p.collected(), q.collected()
	for _, a := range p {
		for _, b := range q {
			factors := slices.SortedFunc(slices.Values(slices.Concat(a.factors, b.factors)), compareFactors)
			factors = slices.CompactFunc(factors, func(f, g factor) bool { return f == g && !f.isValue })
			coefficient := new(big.Rat).Mul(a.coefficient, b.coefficient)
			if size += len(factors) + len(coefficient.Num().Bits()) + len(coefficient.Denom().Bits()) - 1; size > maxTerms {
				return nil, errTooManyTerms
			}
			product = append(product, term{coefficient, factors})
		}
	}
	return product, nil
}

// Number is the value of an expression in each product: a fraction, which exists where no divisor is 0.
// An operation may reuse the memory of its left operand.
type Number struct {
	above, below polynomial // below is nil for 1
	divisors     []polynomial
}

// Constant returns the same number in every product.
func Constant(value *big.Rat) Number { return Number{above: polynomial{{coefficient: value}}} }

// IfSelected returns a number that is 0 in the products without a feature.
func IfSelected(feature *detail.Feature, value *big.Rat) Number {
	return Number{above: polynomial{{value, []factor{{feature: feature}}}}}
}

// ValueOf returns the value of an Integer feature.
func ValueOf(feature *detail.Feature) Number {
	return Number{above: polynomial{{big.NewRat(1, 1), []factor{{feature, true}}}}}
}

// Sum adds up numbers that IfSelected has made.
func Sum(numbers []Number) Number {
	total := Number{above: polynomial{}}
	for _, n := range numbers {
		total.above = append(total.above, n.above...)
	}
	return total
}

// Negated returns -n.
func (n Number) Negated() Number { return Number{n.above.negated(), n.below, n.divisors} }

// Apply returns n + m, n - m, n * m or n / m.
func (n Number) Apply(operator string, m Number) (Number, error) {
	switch operator {
	case "+":
		return n.plus(m)
	case "-":
		return n.plus(m.Negated())
	case "/":
		var err error
		if m, err = m.inverse(); err != nil {
			return n, err
		}
	}
	above, err := n.above.times(m.above)
	below, errBelow := n.below.times(m.below)
	return Number{above, below, append(n.divisors, m.divisors...)}, cmp.Or(err, errBelow)
}

func (n Number) plus(m Number) (Number, error) {
	left, errLeft := n.above.times(m.below)
	right, errRight := m.above.times(n.below)
	below, err := n.below.times(m.below)
	return Number{append(left, right...), below, append(n.divisors, m.divisors...)}, cmp.Or(errLeft, errRight, err)
}

func (n Number) inverse() (Number, error) {
	divisor, above := n.above.collected(), n.below
	if above == nil {
		above = Constant(big.NewRat(1, 1)).above
	}
	switch {
	case len(divisor) == 0:
		return n, errors.New("this divides by 0")
	case len(divisor) == 1 && len(divisor[0].factors) == 0:
		return Number{above: above.scaled(new(big.Rat).Inv(divisor[0].coefficient)), divisors: n.divisors}, nil
	}
	return Number{slices.Clone(above), divisor, append(n.divisors, divisor)}, nil
}

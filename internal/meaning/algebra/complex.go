package algebra

import (
	"cmp"
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Gaussian is a complex number whose parts are integers.
type Gaussian struct{ Re, Im Int }

// Add returns x + y.
func (x Gaussian) Add(y Gaussian) Gaussian { return Gaussian{x.Re.Add(y.Re), x.Im.Add(y.Im)} }

// Mul returns x * y.
func (x Gaussian) Mul(y Gaussian) Gaussian {
	return Gaussian{x.Re.Mul(y.Re).Add(x.Im.Mul(y.Im).Neg()), x.Re.Mul(y.Im).Add(x.Im.Mul(y.Re))}
}

// Complex is the algebra of exact complex weights. As in Exact, the values are numerators over one denominator.
type Complex struct {
	weights     []Gaussian
	denominator *big.Int
}

// NewComplex returns the algebra for the shown variables, whose weights are the real parts.
// A literal that imaginary lacks has a real weight.
func NewComplex(vars *formula.Vars, imaginary map[formula.Lit]*big.Rat) *Complex {
	c, zero := &Complex{weights: make([]Gaussian, 2*vars.Len())}, new(big.Rat)
	var denominators []Int
	for _, v := range vars.Shown() {
		yes, no := v.Lit(true), v.Lit(false)
		parts, common := overOneDenominator(vars.Weight(yes), cmp.Or(imaginary[yes], zero), vars.Weight(no), cmp.Or(imaginary[no], zero))
		c.weights[yes], c.weights[no] = Gaussian{parts[0], parts[1]}, Gaussian{parts[2], parts[3]}
		denominators = append(denominators, common)
	}
	c.denominator = Product(Count{}, denominators).Big()
	return c
}

// Zero implements Algebra.
func (*Complex) Zero() Gaussian { return Gaussian{} }

// Add implements Algebra.
func (*Complex) Add(a, b Gaussian) Gaussian { return a.Add(b) }

// Mul implements Algebra.
func (*Complex) Mul(a, b Gaussian) Gaussian { return a.Mul(b) }

// Bytes estimates the heap memory that a value holds.
func (*Complex) Bytes(a Gaussian) int { return a.Re.Bytes() + a.Im.Bytes() }

// Word implements Algebra.
func (c *Complex) Word(fixed []formula.Lit, free []formula.Var) Gaussian {
	return productOf(c, Gaussian{Re: NewInt(1)}, c.weights, fixed, free)
}

// productOf is Word for an algebra of long numbers that has the weight of each literal.
func productOf[V any](a Algebra[V], one V, weights []V, fixed []formula.Lit, free []formula.Var) V {
	if len(fixed)+len(free) > shortWord {
		i, j := len(fixed)/2, (len(free)+1)/2
		return a.Mul(a.Word(fixed[:i], free[:j]), a.Word(fixed[i:], free[j:]))
	}
	value := one
	for _, l := range fixed {
		value = a.Mul(value, weights[l])
	}
	for _, v := range free {
		value = a.Mul(value, a.Add(weights[v.Lit(true)], weights[v.Lit(false)]))
	}
	return value
}

// Indifferent implements Algebra.
func (c *Complex) Indifferent(v formula.Var) bool {
	yes, no := c.weights[v.Lit(true)], c.weights[v.Lit(false)]
	return yes.Re.Cmp(no.Re) == 0 && yes.Im.Cmp(no.Im) == 0
}

// Denominator returns what a value of complete models must be divided by. The caller must not change it.
func (c *Complex) Denominator() *big.Int { return c.denominator }

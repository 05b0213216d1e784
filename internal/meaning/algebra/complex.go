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

// Complex is the algebra of complex weights. Their sums cancel by design, often to exactly 0
// in one part, so it is exact as Exact is: the values are numerators over one denominator.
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
	if len(fixed)+len(free) > shortWord {
		i, j := len(fixed)/2, (len(free)+1)/2
		return c.Word(fixed[:i], free[:j]).Mul(c.Word(fixed[i:], free[j:]))
	}
	value := Gaussian{Re: NewInt(1)}
	for _, l := range fixed {
		value = value.Mul(c.weights[l])
	}
	for _, v := range free {
		value = value.Mul(c.weights[v.Lit(true)].Add(c.weights[v.Lit(false)]))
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

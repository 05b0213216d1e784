package algebra

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Numbers is an algebra whose values are numbers.
type Numbers[V any] interface {
	Algebra[V]
	// Ratio returns a fraction equal to a / b.
	Ratio(a, b V) (above, below *big.Int)
	// IsZero reports whether a is 0.
	IsZero(a V) bool
}

// integers is the arithmetic of Int.
type integers struct{}

func (integers) Zero() Int                              { return Int{} }
func (integers) IsZero(a Int) bool                      { return a.IsZero() }
func (integers) Add(a, b Int) Int                       { return a.Add(b) }
func (integers) Mul(a, b Int) Int                       { return a.Mul(b) }
func (integers) Ratio(a, b Int) (above, below *big.Int) { return a.Big(), b.Big() }

// Bytes estimates the heap memory that a value holds.
func (integers) Bytes(a Int) int { return a.Bytes() }

// Count is the algebra of the number of models.
type Count struct{ integers }

// Word implements Algebra.
func (Count) Word(_ []formula.Lit, free []formula.Var) Int { return PowerOfTwo(len(free)) }

// Indifferent implements Algebra.
func (Count) Indifferent(formula.Var) bool { return true }

func (Count) ignoresNames() {}

// Exact is the algebra of exact weights. Every model names every variable, so
// all share one denominator, and the values are just the numerators.
type Exact struct {
	integers
	weights     []Int
	denominator *big.Int
}

// NewExact returns the algebra for the weights of the shown variables.
func NewExact(vars *formula.Vars) *Exact {
	e := &Exact{weights: make([]Int, 2*vars.Len())}
	var denominators []Int
	for _, v := range vars.Shown() {
		weights, common := overOneDenominator(vars.Weight(v.Lit(true)), vars.Weight(v.Lit(false)))
		e.weights[v.Lit(true)], e.weights[v.Lit(false)] = weights[0], weights[1]
		denominators = append(denominators, common)
	}
	e.denominator = Product(Count{}, denominators).Big()
	return e
}

// overOneDenominator returns the numerators of some fractions over their least common denominator.
func overOneDenominator(fractions ...*big.Rat) (numerators []Int, denominator Int) {
	common, shared := big.NewInt(1), new(big.Int)
	for _, x := range fractions {
		common.Mul(common.Quo(common, shared.GCD(nil, nil, common, x.Denom())), x.Denom())
	}
	numerators = make([]Int, len(fractions))
	for i, x := range fractions {
		scaled := new(big.Int).Quo(common, x.Denom())
		numerators[i] = FromBig(scaled.Mul(scaled, x.Num()))
	}
	return numerators, FromBig(common)
}

// shortWord is the most factors that are multiplied from left to right, and not by halves.
const shortWord = 16

// Word implements Algebra.
func (e *Exact) Word(fixed []formula.Lit, free []formula.Var) Int {
	if len(fixed)+len(free) > shortWord {
		i, j := len(fixed)/2, (len(free)+1)/2
		return e.Word(fixed[:i], free[:j]).Mul(e.Word(fixed[i:], free[j:]))
	}
	value := NewInt(1)
	for _, l := range fixed {
		value = value.Mul(e.weights[l])
	}
	for _, v := range free {
		value = value.Mul(e.weights[v.Lit(true)].Add(e.weights[v.Lit(false)]))
	}
	return value
}

// Indifferent implements Algebra.
func (e *Exact) Indifferent(v formula.Var) bool {
	return e.weights[v.Lit(true)].Cmp(e.weights[v.Lit(false)]) == 0
}

// Rat returns the weight that a value of complete models stands for.
func (e *Exact) Rat(a Int) *big.Rat { return new(big.Rat).SetFrac(a.Big(), e.denominator) }

// Big returns Rat(a), rounded.
func (e *Exact) Big(a Int) *big.Float { return Quotient(a.Big(), e.denominator) }

// Quotient returns above / below, rounded to the precision of weights.
func Quotient(above, below *big.Int) *big.Float {
	return new(big.Float).SetPrec(floatPrecision).Quo(new(big.Float).SetInt(above), new(big.Float).SetInt(below))
}

// Rounded is the algebra of weights in floating point.
type Rounded struct {
	weights     []Float // of each literal
	sums        []Float // of each variable
	indifferent []bool
}

// Cancels reports whether a weight is negative. A sum could then lose all its
// digits, so such weights need Exact.
func Cancels(vars *formula.Vars) bool {
	for l := range formula.Lit(2 * vars.Len()) {
		if vars.IsShown(l.Var()) && vars.Weight(l).Sign() < 0 {
			return true
		}
	}
	return false
}

// NewRounded returns the algebra for the weights of the shown variables.
// It requires !Cancels(vars).
func NewRounded(vars *formula.Vars) *Rounded {
	n := vars.Len()
	r := &Rounded{make([]Float, 2*n), make([]Float, n), make([]bool, n)}
	for _, v := range vars.Shown() {
		yes, no := FromRat(vars.Weight(v.Lit(true))), FromRat(vars.Weight(v.Lit(false)))
		r.weights[v.Lit(true)], r.weights[v.Lit(false)] = yes, no
		r.sums[v], r.indifferent[v] = yes.Add(no), yes == no
	}
	return r
}

// Zero implements Algebra.
func (*Rounded) Zero() Float { return Float{} }

// IsZero implements Numbers.
func (*Rounded) IsZero(a Float) bool { return a.IsZero() }

// Add implements Algebra.
func (*Rounded) Add(a, b Float) Float { return a.Add(b) }

// Mul implements Algebra.
func (*Rounded) Mul(a, b Float) Float { return a.Mul(b) }

// Word implements Algebra.
func (r *Rounded) Word(fixed []formula.Lit, free []formula.Var) Float {
	value := FloatOne
	for _, l := range fixed {
		value = value.Mul(r.weights[l])
	}
	for _, v := range free {
		value = value.Mul(r.sums[v])
	}
	return value
}

// Indifferent implements Algebra.
func (r *Rounded) Indifferent(v formula.Var) bool { return r.indifferent[v] }

// Ratio implements Numbers.
func (*Rounded) Ratio(a, b Float) (above, below *big.Int) {
	least := min(a.exponent, b.exponent) - 2*floatPrecision
	a.exponent, b.exponent = a.exponent-least, b.exponent-least
	above, _ = a.Big().Int(nil)
	below, _ = b.Big().Int(nil)
	return above, below
}

// Times returns the product of a rounded number and a fraction.
func Times(x *big.Float, factor *big.Rat) *big.Float {
	product := Quotient(factor.Num(), factor.Denom())
	return product.Mul(product, x)
}

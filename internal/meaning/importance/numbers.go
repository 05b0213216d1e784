package importance

import (
	"math/big"
	"math/bits"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// arithmetic is an algebra of weights, for the rules of a grammar, which have no free variables.
type arithmetic[V any] struct {
	zero, one V
	add, mul  func(a, b V) V
	weights   []V
}

func (a *arithmetic[V]) weighing(vars *formula.Vars, convert func(*big.Rat) V) *arithmetic[V] {
	for l := range formula.Lit(2 * vars.Len()) {
		a.weights = append(a.weights, convert(vars.Weight(l)))
	}
	return a
}

func (a *arithmetic[V]) Zero() V                    { return a.zero }
func (a *arithmetic[V]) Add(x, y V) V               { return a.add(x, y) }
func (a *arithmetic[V]) Mul(x, y V) V               { return a.mul(x, y) }
func (*arithmetic[V]) Indifferent(formula.Var) bool { return false }

func (a *arithmetic[V]) Word(fixed []formula.Lit, _ []formula.Var) V {
	value := a.one
	for _, l := range fixed {
		value = a.mul(value, a.weights[l])
	}
	return value
}

func newResidues(vars *formula.Vars) *arithmetic[uint64] {
	prime := algebra.RandomPrime()
	a := &arithmetic[uint64]{one: 1,
		add: func(x, y uint64) uint64 { return (x + y) % prime },
		mul: func(x, y uint64) uint64 {
			high, low := bits.Mul64(x, y)
			_, rest := bits.Div64(high, low, prime)
			return rest
		}}
	modulus, power := new(big.Int).SetUint64(prime), new(big.Int).SetUint64(prime-2)
	return a.weighing(vars, func(weight *big.Rat) uint64 {
		inverse := new(big.Int).Exp(weight.Denom(), power, modulus)
		return inverse.Mod(inverse.Mul(inverse, weight.Num()), modulus).Uint64()
	})
}

func newLongFloats(vars *formula.Vars, precision uint) *arithmetic[*big.Float] {
	fresh := func() *big.Float { return new(big.Float).SetPrec(precision) }
	a := &arithmetic[*big.Float]{zero: fresh(), one: fresh().SetInt64(1),
		add: func(x, y *big.Float) *big.Float { return fresh().Add(x, y) },
		mul: func(x, y *big.Float) *big.Float { return fresh().Mul(x, y) }}
	return a.weighing(vars, func(weight *big.Rat) *big.Float { return fresh().SetRat(weight) })
}

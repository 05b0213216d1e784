package algebra

import (
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/cfsat/cfsat/formula"
)

// RoundedComplex is Complex with numerators that keep only their first bits. Complex
// sums cancel by design, so each value also carries what tells whether it can be trusted.
type RoundedComplex struct {
	*Complex
	precision int
	prime     uint64
	weights   []Approximate
}

// Approximate is a value of RoundedComplex.
type Approximate struct {
	near   Gaussian
	size   Float  // the sum of the sizes of all terms, which bounds the error
	re, im uint64 // the exact parts modulo a prime, which tell a part that cancels to 0
}

const (
	// No term goes through as many roundings as 2 to this power.
	roundingBits = 64
	// trustedBits are the 24 digits that package decimal rounds to first, and a few more.
	trustedBits = 84
)

// FirstPrecision returns the bits that should leave 17 digits of a total. Each Hadamard gate of a quantum circuit
// cancels half a bit, and weights that stand for square roots leave parts 17 digits smaller where 0 was meant.
func (c *Complex) FirstPrecision() int {
	const spare = 128
	weighed := 0
	for v := range formula.Var(len(c.weights) / 2) {
		if !c.Indifferent(v) {
			weighed++
		}
	}
	return roundingBits + trustedBits + spare + weighed/2
}

// Rounded returns the algebra for that many bits.
func (c *Complex) Rounded(precision int) *RoundedComplex {
	r := &RoundedComplex{c, precision, RandomPrime(), make([]Approximate, len(c.weights))}
	modulus := new(big.Int).SetUint64(r.prime)
	for l, w := range c.weights {
		re, im := w.Re.Big(), w.Im.Big()
		norm := new(big.Float).SetPrec(64).SetInt(w.Re.Mul(w.Re).Add(w.Im.Mul(w.Im)).Big())
		size, _ := norm.Sqrt(norm).Rat(nil)
		r.weights[l] = Approximate{w, FromRat(size), re.Mod(re, modulus).Uint64(), im.Mod(im, modulus).Uint64()}
	}
	return r
}

// RandomPrime returns one of the 10^17 primes of 63 bits. No input can be made to suit it, as one could a
// fixed prime: a fraction of n digits has at most n/18 such factors.
func RandomPrime() uint64 {
	for {
		if n := rand.Uint64()>>1 | 1<<62 | 1; new(big.Int).SetUint64(n).ProbablyPrime(0) {
			return n
		}
	}
}

func (r *RoundedComplex) rounded(z Gaussian) Gaussian {
	return Gaussian{z.Re.truncated(r.precision), z.Im.truncated(r.precision)}
}

func (r *RoundedComplex) plus(x, y uint64) uint64 {
	if x += y; x >= r.prime {
		return x - r.prime
	}
	return x
}

func (r *RoundedComplex) times(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	_, rest := bits.Div64(high, low, r.prime)
	return rest
}

// Zero implements Algebra.
func (*RoundedComplex) Zero() Approximate { return Approximate{} }

// Add implements Algebra.
func (r *RoundedComplex) Add(a, b Approximate) Approximate {
	return Approximate{r.rounded(a.near.Add(b.near)), a.size.Add(b.size), r.plus(a.re, b.re), r.plus(a.im, b.im)}
}

// Mul implements Algebra.
func (r *RoundedComplex) Mul(a, b Approximate) Approximate {
	return Approximate{r.rounded(a.near.Mul(b.near)), a.size.Mul(b.size),
		r.plus(r.times(a.re, b.re), r.times(a.im, r.prime-b.im)), r.plus(r.times(a.re, b.im), r.times(a.im, b.re))}
}

// Word implements Algebra.
func (r *RoundedComplex) Word(fixed []formula.Lit, free []formula.Var) Approximate {
	return productOf(r, Approximate{Gaussian{Re: NewInt(1)}, FloatOne, 1, 0}, r.weights, fixed, free)
}

// Bytes estimates the heap memory that a value holds.
func (r *RoundedComplex) Bytes(a Approximate) int { return r.Complex.Bytes(a.near) }

// Trusted returns a value's numerator if each part is 0 or has all the digits that are printed.
func (r *RoundedComplex) Trusted(a Approximate) (z Gaussian, ok bool) {
	leastBits := a.size.exponent + int64(roundingBits+trustedBits-r.precision)
	part := func(near Int, residue uint64) (Int, bool) {
		if int64(near.Big().BitLen()) > leastBits && !near.IsZero() {
			return near, true
		}
		return Int{}, residue == 0
	}
	re, isRe := part(a.near.Re, a.re)
	im, isIm := part(a.near.Im, a.im)
	return Gaussian{re, im}, isRe && isIm
}

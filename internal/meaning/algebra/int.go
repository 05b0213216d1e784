package algebra

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Int is an immutable integer. It allocates only outside [0, 2^63), where most
// intermediate counts never go, and never to multiply by a power of two, which
// is what every run of free variables comes to.
type Int struct {
	word  uint64   // the value; or if large is set, how far that is shifted left
	large *big.Int // not 0
}

var bigOne = big.NewInt(1)

// NewInt returns n, which must not be negative, as an Int.
func NewInt(n int) Int { return Int{word: uint64(n)} }

// FromBig returns n as an Int. It keeps n.
func FromBig(n *big.Int) Int {
	if n.IsInt64() && n.Sign() >= 0 {
		return Int{word: n.Uint64()}
	}
	return Int{large: n}
}

// PowerOfTwo returns 2^n.
func PowerOfTwo(n int) Int {
	if n < 63 {
		return Int{word: 1 << n}
	}
	return Int{uint64(n), bigOne}
}

// Big returns a new big.Int with x's value.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return new(big.Int).Lsh(x.large, uint(x.word))
	}
	return new(big.Int).SetUint64(x.word)
}

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x == Int{} }

// Bytes estimates the heap memory that x holds.
func (x Int) Bytes() int {
	if x.large == nil {
		return 0
	}
	return 32 + 8*cap(x.large.Bits())
}

// view returns x as a big.Int that must not be changed, and a shift. It is small
// enough to be inlined, which keeps the big.Int of a word on the stack.
func (x Int) view() (*big.Int, uint64) {
	if x.large != nil {
		return x.large, x.word
	}
	return big.NewInt(int64(x.word)), 0
}

// withRoom returns a zero that can hold a value of that many words, in one allocation if they are few.
func withRoom(words int) *big.Int {
	const few = 4
	if words > few {
		return new(big.Int).SetBits(make([]big.Word, 0, words))
	}
	both := new(struct {
		big.Int
		room [few]big.Word
	})
	return both.SetBits(both.room[:0])
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if x.large == nil && y.large == nil {
		if sum := x.word + y.word; sum <= math.MaxInt64 {
			return Int{word: sum}
		}
	}
	return addLarge(x, y)
}

func addLarge(x, y Int) Int {
	if x.IsZero() {
		return y
	} else if y.IsZero() {
		return x
	}
	a, shift := x.view()
	b, higher := y.view()
	if higher < shift {
		a, shift, b, higher = b, higher, a, shift
	}
	sum := withRoom(1 + max(len(a.Bits()), len(b.Bits())+int(higher-shift)/bits.UintSize+1))
	if sum.Add(sum.Lsh(b, uint(higher-shift)), a).Sign() == 0 {
		return Int{}
	}
	// Variables that turn out not to matter leave zeros, which no later product should pay for.
	if zeros := sum.TrailingZeroBits(); zeros > 0 {
		sum.Rsh(sum, zeros)
		shift += uint64(zeros)
	}
	if sum.IsInt64() && sum.Int64() == 1 {
		return PowerOfTwo(int(shift))
	}
	return Int{shift, sum}
}

// Neg returns -x.
func (x Int) Neg() Int {
	if x.IsZero() {
		return x
	}
	value, shift := x.view()
	return Int{shift, new(big.Int).Neg(value)}
}

// truncated returns x with at least its first n bits, so that it errs by less than 2^(1-n) of itself.
func (x Int) truncated(n int) Int {
	const slack = 256 // bits, so that few operations pay for a shift
	if x.large == nil || x.large.BitLen() <= n+slack {
		return x
	}
	dropped := uint(x.large.BitLen() - n)
	return Int{x.word + uint64(dropped), new(big.Int).Rsh(x.large, dropped)}
}

// Mul returns x * y.
func (x Int) Mul(y Int) Int {
	if x.large == nil && y.large == nil {
		if high, low := bits.Mul64(x.word, y.word); high == 0 && low <= math.MaxInt64 {
			return Int{word: low}
		}
	}
	return mulLarge(x, y)
}

// log2 returns n if x is plainly 2^n.
func (x Int) log2() (n uint64, ok bool) {
	if x.large != nil {
		return x.word, x.large == bigOne
	}
	return uint64(bits.TrailingZeros64(x.word)), bits.OnesCount64(x.word) == 1
}

func mulLarge(x, y Int) Int {
	if x.IsZero() || y.IsZero() {
		return Int{}
	}
	m, xIsPower := x.log2()
	n, yIsPower := y.log2()
	switch {
	case xIsPower && yIsPower:
		return PowerOfTwo(int(m + n))
	case xIsPower && y.large != nil:
		return Int{y.word + m, y.large}
	case yIsPower && x.large != nil:
		return Int{x.word + n, x.large}
	}
	a, m := x.view()
	b, n := y.view()
	return Int{m + n, withRoom(len(a.Bits())+len(b.Bits())).Mul(a, b)}
}

// Cmp compares x and y as big.Int.Cmp does.
func (x Int) Cmp(y Int) int {
	if x.large == nil && y.large == nil {
		return cmp.Compare(x.word, y.word)
	}
	return x.Big().Cmp(y.Big())
}

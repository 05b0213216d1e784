package algebra

import (
	"cmp"
	"math/big"
	"math/bits"
)

// Int is an immutable integer that allocates only outside [0, 2^64), where
// most intermediate counts never go.
type Int struct {
	word  uint64
	large *big.Int // the value, if it does not fit the word
}

// NewInt returns n as an Int.
func NewInt(n uint64) Int { return Int{word: n} }

// FromBig returns n as an Int. It keeps n.
func FromBig(n *big.Int) Int {
	if n.IsUint64() {
		return Int{word: n.Uint64()}
	}
	return Int{large: n}
}

// PowerOfTwo returns 2^n.
func PowerOfTwo(n int) Int {
	if n < 64 {
		return Int{word: 1 << n}
	}
	return Int{large: new(big.Int).SetBit(new(big.Int), n, 1)}
}

// Big returns a new big.Int with x's value.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return new(big.Int).Set(x.large)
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

// digits is room for a word-sized value on the stack.
type digits [64 / bits.UintSize]big.Word

// view returns x as a big.Int that must not be changed, using n and room if needed.
func (x Int) view(n *big.Int, room *digits) *big.Int {
	if x.large != nil {
		return x.large
	}
	for i := range room {
		room[i] = big.Word(x.word >> (i * bits.UintSize))
	}
	return n.SetBits(room[:])
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if x.large == nil && y.large == nil {
		if sum, carry := bits.Add64(x.word, y.word, 0); carry == 0 {
			return Int{word: sum}
		}
	}
	return addLarge(x, y)
}

func addLarge(x, y Int) Int {
	if x.IsZero() {
		return y
	}
	var a, b digits
	return FromBig(new(big.Int).Add(x.view(new(big.Int), &a), y.view(new(big.Int), &b)))
}

// Mul returns x * y.
func (x Int) Mul(y Int) Int {
	if x.large == nil && y.large == nil {
		if high, low := bits.Mul64(x.word, y.word); high == 0 {
			return Int{word: low}
		}
	}
	return mulLarge(x, y)
}

func mulLarge(x, y Int) Int {
	switch one := NewInt(1); {
	case x == one:
		return y
	case y == one:
		return x
	}
	var first, second digits
	a, b := x.view(new(big.Int), &first), y.view(new(big.Int), &second)
	if isLongPowerOfTwo(a) {
		a, b = b, a
	}
	if isLongPowerOfTwo(b) { // every run of free variables is one
		return FromBig(new(big.Int).Lsh(a, b.TrailingZeroBits()))
	}
	return FromBig(new(big.Int).Mul(a, b))
}

func isLongPowerOfTwo(n *big.Int) bool {
	return len(n.Bits()) > 2 && n.Sign() > 0 && int(n.TrailingZeroBits()) == n.BitLen()-1
}

// Cmp compares x and y as big.Int.Cmp does.
func (x Int) Cmp(y Int) int {
	if x.large == nil && y.large == nil {
		return cmp.Compare(x.word, y.word)
	}
	var a, b digits
	return x.view(new(big.Int), &a).Cmp(y.view(new(big.Int), &b))
}

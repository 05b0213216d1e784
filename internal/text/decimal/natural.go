package decimal

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
)

const (
	limbDigits = 18
	base       = 1_000_000_000_000_000_000
)

// Natural is an immutable whole number in base 10^18. It prints in linear time,
// where converting a long big.Int costs far more than it took to compute.
//
// Its value is a small factor times shared limbs, so scaling a long number, and
// adding two multiples of the same one, cost nothing until the factor is full.
type Natural struct {
	factor uint64    // below base
	limbs  *[]uint64 // the lowest first, and the highest not 0; nil stands for 1
}

// NaturalOf returns n, which must not be negative.
func NaturalOf(n *big.Int) Natural {
	var limbs []uint64
	for text := n.String(); text != ""; {
		cut := max(len(text)-limbDigits, 0)
		limb, _ := strconv.ParseUint(text[cut:], 10, 64)
		limbs, text = append(limbs, limb), text[:cut]
	}
	return ofLimbs(limbs)
}

func ofLimbs(limbs []uint64) Natural {
	if limbs = trimmed(limbs); len(limbs) == 1 {
		return Natural{factor: limbs[0]}
	}
	return Natural{1, &limbs}
}

func trimmed(limbs []uint64) []uint64 {
	for len(limbs) > 1 && limbs[len(limbs)-1] == 0 {
		limbs = limbs[:len(limbs)-1]
	}
	return limbs
}

var unit = []uint64{1}

func (x Natural) unscaled() []uint64 {
	if x.limbs == nil {
		return unit
	}
	return *x.limbs
}

// combine sets z to a*x + b*y. It requires len(z) > len(x) >= len(y), a and b below
// base, and room for the result.
func combine(z []uint64, a uint64, x []uint64, b uint64, y []uint64) {
	var carry uint64
	for i, limb := range y {
		high, low := bits.Mul64(a, x[i])
		high2, low2 := bits.Mul64(b, limb)
		low, overflow := bits.Add64(low, low2, 0)
		z[i], carry = divide(high+high2+overflow, low, carry)
	}
	for i := len(y); i < len(x); i++ {
		high, low := bits.Mul64(a, x[i])
		z[i], carry = divide(high, low, carry)
	}
	for i := len(x); i < len(z); i++ {
		z[i], carry = carry%base, carry/base
	}
}

// divide splits a number below 2 * base^2, plus a carry, into a limb and the next
// carry. The estimate by the reciprocal is a little low, and waits for no earlier limb.
func divide(high, low, carry uint64) (limb, next uint64) {
	estimate, _ := bits.Mul64(high<<6|low>>58, (1<<122)/base)
	rest := low - estimate*base + carry
	return rest % base, estimate + rest/base
}

// Naturals is the algebra of the number of models, in Natural numbers.
type Naturals struct{}

// Zero implements algebra.Algebra.
func (Naturals) Zero() Natural { return Natural{} }

// Indifferent implements algebra.Algebra.
func (Naturals) Indifferent(formula.Var) bool { return true }

// Word implements algebra.Algebra.
func (n Naturals) Word(_ []formula.Lit, free []formula.Var) Natural {
	value := Natural{factor: 1}
	for range free {
		value = n.Add(value, value)
	}
	return value
}

// Add implements algebra.Algebra.
func (Naturals) Add(x, y Natural) Natural {
	switch {
	case x.factor == 0:
		return y
	case y.factor == 0:
		return x
	case x.limbs == y.limbs && x.factor+y.factor < base:
		return Natural{x.factor + y.factor, x.limbs}
	case len(x.unscaled()) < len(y.unscaled()):
		x, y = y, x
	}
	sum := make([]uint64, len(x.unscaled())+2)
	combine(sum, x.factor, x.unscaled(), y.factor, y.unscaled())
	return ofLimbs(sum)
}

// Mul implements algebra.Algebra.
func (Naturals) Mul(x, y Natural) Natural {
	if x.factor == 0 || y.factor == 0 {
		return Natural{}
	}
	if x.limbs == nil || len(x.unscaled()) < len(y.unscaled()) {
		x, y = y, x
	}
	high, factor := bits.Mul64(x.factor, y.factor)
	switch fits := high == 0 && factor < base; {
	case y.limbs == nil && fits:
		return Natural{factor, x.limbs}
	case y.limbs == nil:
		limbs := x.scaled(nil)
		return Natural{y.factor, &limbs}
	}
	product := multiply(x.unscaled(), y.scaled(nil))
	return Natural{x.factor, &product}
}

// multiply sums each column in three words, so that it divides once for many products. It overwrites y.
func multiply(x, y []uint64) []uint64 {
	product := make([]uint64, len(x)+len(y))
	slices.Reverse(y) // both factors of a column then run upwards
	var high, low uint64
	for column := range len(product) - 1 {
		first, end := max(column+1-len(y), 0), min(column+1, len(x))
		xs := x[first:end]
		ys := y[len(y)-1-column+first:][:len(xs)]
		var top, carry uint64
		for i, limb := range xs {
			h, l := bits.Mul64(limb, ys[i])
			low, carry = bits.Add64(low, l, 0)
			high, carry = bits.Add64(high, h, carry)
			top, _ = bits.Add64(top, 0, carry)
		}
		var rest uint64
		high, rest = bits.Div64(top, high, base)
		low, product[column] = bits.Div64(rest, low, base)
	}
	product[len(product)-1] = low
	return trimmed(product)
}

// scaled returns the limbs of x's value, in room if they fit there.
func (x Natural) scaled(room []uint64) []uint64 {
	length := len(x.unscaled()) + 1
	room = slices.Grow(room[:0], length)[:length]
	combine(room, x.factor, x.unscaled(), 0, nil)
	return trimmed(room)
}

// Printer prints Natural numbers in memory that it uses again.
type Printer struct {
	limbs  []uint64
	text   []byte
	groups *[1e4]uint32 // the four digits of each number, the first in the lowest byte
}

// Digits returns x in a slice that the next call overwrites.
func (p *Printer) Digits(x Natural) []byte {
	limbs := x.unscaled()
	if x.factor != 1 {
		p.limbs = x.scaled(p.limbs)
		limbs = p.limbs
	}
	top := len(limbs) - 1
	p.text = strconv.AppendUint(p.text[:0], limbs[top], 10)
	length := len(p.text) + top*limbDigits
	if p.text = slices.Grow(p.text, top*limbDigits)[:length]; top > 0 {
		p.spell(p.text, limbs[:top])
	}
	return p.text
}

// spell writes whole limbs at the end of text.
func (p *Printer) spell(text []byte, limbs []uint64) {
	if p.groups == nil {
		p.groups = new([1e4]uint32)
		for n := range uint32(1e4) {
			p.groups[n] = n/1000 | n/100%10<<8 | n/10%10<<16 | n%10<<24 | 0x30303030
		}
	}
	groups := p.groups
	for _, limb := range limbs {
		digits := (*[limbDigits]byte)(text[len(text)-limbDigits:])
		middle, low := uint32(limb/1e8%1e8), uint32(limb%1e8)
		binary.LittleEndian.PutUint16(digits[:], uint16(groups[limb/1e16]>>16))
		binary.LittleEndian.PutUint32(digits[2:], groups[middle/1e4])
		binary.LittleEndian.PutUint32(digits[6:], groups[middle%1e4])
		binary.LittleEndian.PutUint32(digits[10:], groups[low/1e4])
		binary.LittleEndian.PutUint32(digits[14:], groups[low%1e4])
		text = text[:len(text)-limbDigits]
	}
}

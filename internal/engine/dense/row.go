package dense

import "math/bits"

// rowBits is how many binary digits number the bits of a row.
const rowBits = 8

// row is a truth table of 256 bits. As a struct it stays in registers.
type row struct{ a, b, c, d uint64 }

const allOnes = ^uint64(0)

// inWord has, for each digit below 6, the bits of a word whose number has that digit.
var inWord = [6]uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}

func repeated(word uint64) row { return row{word, word, word, word} }

// withDigit returns the bits whose number has a binary digit.
func withDigit(digit int) row {
	switch digit {
	case len(inWord):
		return row{0, allOnes, 0, allOnes}
	case len(inWord) + 1:
		return row{0, 0, allOnes, allOnes}
	}
	return repeated(inWord[digit])
}

func (x row) and(y row) row    { return row{x.a & y.a, x.b & y.b, x.c & y.c, x.d & y.d} }
func (x row) or(y row) row     { return row{x.a | y.a, x.b | y.b, x.c | y.c, x.d | y.d} }
func (x row) andNot(y row) row { return row{x.a &^ y.a, x.b &^ y.b, x.c &^ y.c, x.d &^ y.d} }

func (x row) ones() int {
	return bits.OnesCount64(x.a) + bits.OnesCount64(x.b) + bits.OnesCount64(x.c) + bits.OnesCount64(x.d)
}

// blocks counts the blocks of 2^digits bits in which some bit is set.
func (x row) blocks(digits int) int {
	for digit := range min(digits, len(inWord)) {
		shift := uint(1) << digit & 63
		x = x.or(row{x.a >> shift, x.b >> shift, x.c >> shift, x.d >> shift}).andNot(repeated(inWord[digit]))
	}
	switch digits {
	case len(inWord) + 1:
		return int(x.a|x.b) + int(x.c|x.d)
	case len(inWord) + 2:
		return int(x.a | x.b | x.c | x.d)
	}
	return x.ones()
}

// unlessZero returns all ones, or zero for zero, without a branch.
func unlessZero(x uint64) uint64 { return uint64(int64(x|-x) >> 63) }

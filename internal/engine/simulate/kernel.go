package simulate

import (
	"math/bits"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// A row is four vectors of AVX-512.
const (
	wordBits = 6
	rowBits  = 11
	rowWords = 1 << (rowBits - wordBits)
	rowBytes = 8 * rowWords
)

// row is a signal's values under all assignments of rowBits inputs.
type row [rowWords]uint64

// kernel runs programs with one instruction set.
type kernel struct {
	name  string
	arity int // the operands of an instruction
	run   func(rows []row, code []instruction)
	// count adds the ones of each row to its count.
	count func(counts []uint64, rows []row)

	// What the benchmarks measure.
	instructionsPerGate        float64
	instructionCost, countCost race.Cost
}

var portable = kernel{name: "portable", arity: 2, run: runPortably, count: countPortably,
	instructionsPerGate: 0.75, instructionCost: 10, countCost: 12}

func runPortably(rows []row, code []instruction) {
	for i := range code {
		in := &code[i]
		to, a, b := &rows[in.to/rowBytes], &rows[in.operands[0]/rowBytes], &rows[in.operands[1]/rowBytes]
		// Four words a turn take half the time of one.
		switch table(in.code) {
		case tableAnd:
			for w := 0; w <= rowWords-4; w += 4 {
				to[w], to[w+1], to[w+2], to[w+3] = a[w]&b[w], a[w+1]&b[w+1], a[w+2]&b[w+2], a[w+3]&b[w+3]
			}
		case tableAndNot:
			for w := 0; w <= rowWords-4; w += 4 {
				to[w], to[w+1], to[w+2], to[w+3] = a[w]&^b[w], a[w+1]&^b[w+1], a[w+2]&^b[w+2], a[w+3]&^b[w+3]
			}
		case tableOr:
			for w := 0; w <= rowWords-4; w += 4 {
				to[w], to[w+1], to[w+2], to[w+3] = a[w]|b[w], a[w+1]|b[w+1], a[w+2]|b[w+2], a[w+3]|b[w+3]
			}
		case tableXor:
			for w := 0; w <= rowWords-4; w += 4 {
				to[w], to[w+1], to[w+2], to[w+3] = a[w]^b[w], a[w+1]^b[w+1], a[w+2]^b[w+2], a[w+3]^b[w+3]
			}
		}
	}
}

func countPortably(counts []uint64, rows []row) {
	for i := range rows {
		sum := 0
		for _, word := range &rows[i] {
			sum += bits.OnesCount64(word)
		}
		counts[i] += uint64(sum)
	}
}

package contraction

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/race"
)

const (
	laneBits  = 3
	lanes     = 1 << laneBits
	termBits  = 5 // more terms would overflow a sum of residues
	tilesBits = 6
	tileSide  = 4
)

// block is the part of a product that one call of a kernel does: for each of its tiles, a sum of
// terms. A tile is up to 4 by 4 vectors of the result, which stay in registers. In a
// smaller one, some rows, columns or lanes repeat others.
type block struct {
	lanesA, lanesB [lanes]int // the entry of an operand's vector that each lane reads
	rows, columns  [tileSide]place
	terms, tiles   []place
	cells          []place // of a tile, without repeats
}

func newBlock(inLanes, inRows, inColumns, inTerms, inTiles []place) block {
	b := block{terms: placesOf(inTerms), tiles: placesOf(inTiles), cells: placesOf(slices.Concat(inLanes, inRows, inColumns))}
	for i, lane := range placesOf(inLanes) {
		b.lanesA[i], b.lanesB[i] = lane.a, lane.b
	}
	copy(b.rows[:], placesOf(inRows))
	copy(b.columns[:], placesOf(inColumns))
	return b
}

// call is the arguments of a kernel.
type call struct {
	*block
	entries []float64
	at      place
	adding  bool // to what the result holds

	modulus, inverse float64 // or 0, for plain sums
	plane            int     // from the high part of a pair to its low part
}

// kernel does blocks in one arithmetic.
type kernel struct {
	planes   int     // the float64s of a number
	tileBits int     // of the rows of a tile, and of its columns
	slowness float64 // against the costs of a tree
	run      func(*call)
	cost     func(*block) race.Cost
}

func portableKernel(planes int, run func(*call), perTerm race.Cost) kernel {
	return kernel{planes: planes, tileBits: 2, slowness: 16 * perTerm, run: run, cost: func(b *block) race.Cost {
		return callCost + perTerm*race.Cost(len(b.tiles)*len(b.cells)*(len(b.terms)+2))
	}}
}

const callCost = 25

var singles, pairs = kernels()

var (
	portableSingles = portableKernel(1, runSingles, 0.8)
	portablePairs   = portableKernel(2, runPairs, 2.5)
)

// runSingles works on float64s, and takes the nearest multiple of the modulus from each sum.
func runSingles(c *call) {
	for _, tile := range c.tiles {
		for _, cell := range c.cells {
			at, sum := c.at.plus(tile).plus(cell), 0.0
			if c.adding {
				sum = c.entries[at.c]
			}
			for _, term := range c.terms {
				sum += c.entries[at.a+term.a] * c.entries[at.b+term.b]
			}
			c.entries[at.c] = sum - math.RoundToEven(sum*c.inverse)*c.modulus
		}
	}
}

// runPairs works on numbers that are not negative, and are each the sum of two float64s (Dekker, 1971).
func runPairs(c *call) {
	highs, lows := c.entries, c.entries[c.plane:]
	for _, tile := range c.tiles {
		for _, cell := range c.cells {
			at, high, low := c.at.plus(tile).plus(cell), 0.0, 0.0
			if c.adding {
				high, low = highs[at.c], lows[at.c]
			}
			for _, term := range c.terms {
				a, b := at.a+term.a, at.b+term.b
				product := float64(highs[a] * highs[b]) // the conversion forbids fusing it with a later sum
				sum := high + product
				part := sum - high
				low += (high - (sum - part)) + (product - part) + (math.FMA(highs[a], highs[b], -product) + highs[a]*lows[b] + lows[a]*highs[b])
				high = sum
			}
			highs[at.c] = high + low
			lows[at.c] = low - (highs[at.c] - high)
		}
	}
}

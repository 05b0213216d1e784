package tables

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Along a path, plain counts are only ever added. They are kept as rows of digits
// with room to spare, so that a sum needs no carries and no new memory, and vector
// instructions add several digits at once. Carrying is done every few steps.

const (
	digitBytes = 6
	digitBits  = 8 * digitBytes
	digitMask  = 1<<digitBits - 1
	lanes      = 4 // a row is whole vectors

	carried  = digitMask + 1<<(64-digitBits) // the largest digit after carrying
	maxFanIn = math.MaxUint64 / carried
)

// digits holds a number for each state, the lowest digit first.
type digits struct {
	width       int
	rows, spare []uint64
	largest     uint64 // no digit is above it
}

func newDigits(counts []algebra.Int) *digits {
	numbers, longest := make([]*big.Int, len(counts)), 0
	for i, count := range counts {
		numbers[i] = count.Big()
		longest = max(longest, numbers[i].BitLen())
	}
	d := &digits{width: (longest/digitBits/lanes + 1) * lanes, largest: digitMask}
	bytes := make([]byte, d.width*digitBytes)
	for _, number := range numbers {
		slices.Reverse(number.FillBytes(bytes))
		for digit := range slices.Chunk(bytes, digitBytes) {
			value := uint64(0)
			for i, b := range digit {
				value |= uint64(b) << (8 * i)
			}
			d.rows = append(d.rows, value)
		}
	}
	return d
}

func (d *digits) counts() (counts []algebra.Int) {
	var bytes []byte
	for row := range slices.Chunk(d.rows, d.width) {
		bytes = bytes[:0]
		carry := uint64(0)
		for i := 0; i < len(row) || carry != 0; i++ {
			if i < len(row) {
				carry += row[i] & digitMask
			}
			for range digitBytes {
				bytes, carry = append(bytes, byte(carry)), carry>>8
			}
			if i < len(row) {
				carry += row[i] >> digitBits
			}
		}
		slices.Reverse(bytes)
		counts = append(counts, algebra.FromBig(new(big.Int).SetBytes(bytes)))
	}
	return counts
}

// swap makes room for the next rows, and returns the former.
func (d *digits) swap(states int) []uint64 {
	d.rows, d.spare = huge.Resize(d.spare, states*d.width), d.rows
	return d.spare
}

// add follows the stepper's arcs, of which at most fanIn lead to one state.
func (d *digits) add(s *stepper, fanIn uint32) {
	if overflow, _ := bits.Mul64(d.largest, uint64(fanIn)); overflow != 0 {
		d.carry(s)
	}
	d.largest *= uint64(fanIn)
	before := d.swap(s.reached())
	s.inParallel(len(s.shards), func(i int, _ *crew) {
		shard := &s.shards[i]
		sums := d.rows[shard.first*d.width:][:shard.len*d.width]
		clear(sums)
		addRows(sums, before, shard.arcs, d.width)
	})
}

// carry moves each digit's excess to the next, all at once.
func (d *digits) carry(s *stepper) {
	width, states := d.width, len(d.rows)/d.width
	for top := width - 1; top < len(d.rows) && d.width == width; top += width {
		if d.rows[top] > digitMask {
			d.width += lanes
		}
	}
	before := d.swap(states)
	s.inParallel(s.busy, func(part int, _ *crew) {
		for i := states * part / s.busy; i < states*(part+1)/s.busy; i++ {
			row, excess := d.rows[i*d.width:][:d.width], uint64(0)
			for j, digit := range before[i*width:][:width] {
				row[j], excess = digit&digitMask+excess, digit>>digitBits
			}
			for j := width; j < len(row); j++ {
				row[j], excess = excess, 0
			}
		}
	})
	d.largest = carried
}

// addRowsPortably adds to each arc's row of sums the row that it comes from.
func addRowsPortably(sums, rows []uint64, arcs []arc, width int) {
	for _, a := range arcs {
		sum, row := sums[int(a.target)*width:][:width], rows[int(a.origin/2)*width:][:width]
		for i, digit := range row {
			sum[i] += digit
		}
	}
}

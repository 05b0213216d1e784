package simulate

import (
	"math"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// reader makes use of the truth tables, without their hidden inputs. Each thread has its own.
type reader interface {
	// read takes the row at an index of each output's table, and returns the work that
	// this took. It is given the rows of a slice in order, and one slice after another.
	read(index int64, rows []row) race.Cost
}

// simulation is one run through all assignments. Threads take slices of it, which are
// aligned ranges of the counter.
type simulation struct {
	*Plan
	*program
	stepCost  race.Cost
	sliceBits int // of a slice's steps; the hidden inputs are among them
	taken     atomic.Int64
}

const (
	// turnCost is the work between two reports to the meter. Threads stop for those, which takes some 30 µs.
	turnCost = 2e6
	// With 256 slices, 16 threads wait for the last one for 3% of the time.
	mostSlicesBits = 8
	// A slice begins with the whole program, which should be a small part of it.
	leastSliceBits = 6
	// bytesPerOperand bounds the graph, its cuts and the program.
	bytesPerOperand = 300
)

// sliceBits depends on the plan alone, so that rounding does not depend on the threads.
func (p *Plan) sliceBits() int {
	n := len(p.inCounter)
	return max(n-mostSlicesBits, min(n, leastSliceBits), p.counterKinds[hidden])
}

// usefulThreads returns how many of some threads would get a slice.
func (p *Plan) usefulThreads(threads int) int {
	return max(min(threads, int(p.rows()>>p.sliceBits())), 1)
}

// newSimulation makes the program, if there is memory for that.
func (p *Plan) newSimulation(memory int64) (*simulation, error) {
	if bytesPerOperand*int64(p.size) > memory {
		return nil, errOutOfMemory
	}
	s := &simulation{Plan: p, program: assemble(p.lower(), len(p.inCounter), p.kernel.arity), sliceBits: p.sliceBits()}
	s.stepCost = counterCost + s.instructionsPerStep*p.kernel.instructionCost
	if s.machineBytes() > min(memory, math.MaxUint32) {
		return nil, errOutOfMemory
	}
	return s, nil
}

func (s *simulation) machineBytes() int64 { return rowBytes * int64(s.program.rows+s.outputs) }

// run gives each reader a thread, and all rows to some reader.
func (s *simulation) run(readers []reader, meter race.Meter) error {
	machines := make([]*machine, len(readers))
	for i, r := range readers {
		machines[i] = s.newMachine(r)
	}
	for done := race.Cost(0); ; {
		var others sync.WaitGroup
		for _, m := range machines[1:] {
			others.Go(m.takeTurn)
		}
		machines[0].takeTurn()
		others.Wait()
		work, steps := race.Cost(0), int64(0)
		for _, m := range machines {
			work, steps = work+m.work, steps+m.steps
		}
		done += work
		left := s.Plan.rows() - steps
		if err := meter(work, done*race.Cost(left)/race.Cost(steps)); err != nil || left == 0 {
			return err
		}
	}
}

// machine is a thread's rows, and its place in the simulation.
type machine struct {
	*simulation
	reader       reader
	rows         []row
	seen         []row // of each output: where some values of the hidden inputs have made it true
	counter, end int64
	steps        int64     // in all
	work         race.Cost // of the last turn
	_            [64]byte  // keeps the next machine out of these cache lines
}

func (s *simulation) newMachine(r reader) *machine {
	// The allocator aligns a power of two, so that no vector straddles two cache lines.
	m := &machine{simulation: s, reader: r, rows: make([]row, 1<<bits.Len(uint(s.program.rows-1)))}
	if s.rowKinds[hidden]+s.counterKinds[hidden] > 0 || len(s.inRow) < rowBits {
		m.seen = make([]row, s.outputs)
	}
	m.fill(ones, true)
	for i := range s.inRow {
		input := &m.rows[s.sourceRow(firstInput+nodeID(len(s.inCounter)+i))]
		for w := range input {
			input[w] = column(i, w)
		}
	}
	return m
}

// column returns a word of the row of the i-th input.
func column(i, word int) uint64 {
	if i >= wordBits {
		return -uint64(word >> (i - wordBits) & 1)
	}
	return ^(math.MaxUint64 / (uint64(1)<<(1<<i) + 1))
}

func (m *machine) fill(source nodeID, value bool) {
	r := &m.rows[m.sourceRow(source)]
	for w := range r {
		r[w] = -bit(value)
	}
}

// takeTurn works for a while, or until no slice is left.
func (m *machine) takeTurn() {
	hiddenBits := m.counterKinds[hidden]
	for m.work = 0; m.work < turnCost && m.step(); m.counter++ {
		m.work, m.steps = m.work+m.stepCost, m.steps+1
		outputs := m.rows[:m.outputs]
		if m.seen == nil {
			m.work += m.reader.read(m.counter, outputs)
			continue
		}
		for i := range outputs {
			m.seen[i].include(&outputs[i])
		}
		if m.work += includeCost * race.Cost(m.outputs); (m.counter+1)&(1<<hiddenBits-1) == 0 {
			for i := range m.seen {
				m.seen[i].project(m.shownInRow())
			}
			m.work += m.reader.read(m.counter>>hiddenBits, m.seen)
			clear(m.seen)
		}
	}
}

// step evaluates the circuit at the counter, and reports whether there was a row left.
func (m *machine) step() bool {
	start := 0
	if m.counter < m.end {
		start = m.starts[bits.TrailingZeros64(uint64(m.counter))]
	} else if m.counter = (m.taken.Add(1) - 1) << m.sliceBits; m.counter >= m.Plan.rows() {
		return false
	} else {
		m.end = m.counter + 1<<m.sliceBits
		for i := range m.inCounter {
			m.fill(firstInput+nodeID(i), m.counter>>i&1 == 0) // the program flips them all
		}
	}
	m.kernel.run(m.rows, m.code[start:])
	return true
}

const includeCost = 10

func (r *row) include(other *row) {
	for w, word := range other {
		r[w] |= word
	}
}

// project leaves the first 2^shown bits, each the disjunction of all with the same values of the first inputs.
func (r *row) project(shown int) {
	words := 1 << max(shown-wordBits, 0)
	for w := words; w < rowWords; w++ {
		r[w%words], r[w] = r[w%words]|r[w], 0
	}
	for i := wordBits - 1; i >= shown; i-- {
		r[0] = (r[0] | r[0]>>(1<<i)) & (1<<(1<<i) - 1)
	}
}

// halves joins the values of successive blocks of the truth tables in pairs, then
// the pairs in pairs, and so on. It keeps one value of each size for each output.
type halves[T any] struct {
	waiting [MaxInputs][]T
	// join returns the value of two blocks, between which a shown input of the counter decides.
	join func(input int, low, high T) T
}

// add takes the values of the block of 2^from rows in which an index lies, and overwrites them.
// It reports whether they have become those of 2^to rows.
func (h *halves[T]) add(values []T, index int64, from, to int) bool {
	for input := from; input < to; input++ {
		if index>>input&1 == 0 {
			h.waiting[input] = append(h.waiting[input][:0], values...)
			return false
		}
		for i, low := range h.waiting[input] {
			values[i] = h.join(input, low, values[i])
		}
	}
	return true
}

package tables

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cfsat/cfsat/internal/base/huge"
)

// table is the distinct states at one place.
type table struct {
	words int // of a state
	bits  []uint64
}

func (t *table) len() int { return len(t.bits) / t.words }

// arc leads from a state, by a move, to a state of the next table.
type arc struct {
	origin uint32 // twice the state, plus the move
	target uint32 // within its shard; new targets come in order
}

// shard is the states of a table whose hashes begin alike. It fits the processor's
// cache, and one thread makes it. Shards do not depend on the number of threads,
// so neither does the order of any sum.
type shard struct {
	first, len int // its place in the table
	fanIn      uint32
	arcs       []arc
	bits       []uint64
	_          [64]byte // threads write to neighbours
}

const (
	shardStates  = 1 << 12
	maxShardBits = 8
	golden       = 0x9e3779b97f4a7c15
)

// stepper makes one table from another.
type stepper struct {
	shards []shard // of the latest table
	crews  []*crew
	busy   int // the crews that work on it
}

// reached returns the number of states of the latest table.
func (s *stepper) reached() int {
	last := &s.shards[len(s.shards)-1]
	return last.first + last.len
}

// crew is a thread's memory.
type crew struct {
	successors [][]uint64 // by shard: an origin and a state, again and again
	slots      []uint32
	fanIns     []uint32
	state      []uint64
}

// inParallel calls work for the numbers below n, and tells it which crew it is.
func (s *stepper) inParallel(n int, work func(i int, c *crew)) {
	if s.busy == 1 {
		for i := range n {
			work(i, s.crews[0])
		}
		return
	}
	var next atomic.Int64
	run := func(c *crew) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i, c)
		}
	}
	var others sync.WaitGroup
	for _, c := range s.crews[1:s.busy] {
		others.Go(func() { run(c) })
	}
	run(s.crews[0])
	others.Wait()
}

// advance applies the moves to the states of a table, but for the dead ones if
// those are given. It leaves the arcs in the shards.
func (s *stepper) advance(from, to *table, moves []move, dead []bool, threads int) {
	n := from.len()
	shardBits := min(bits.Len(uint(n/shardStates)), maxShardBits)
	s.shards = slices.Grow(s.shards[:0], 1<<shardBits)[:1<<shardBits]
	for s.busy = min(threads, 1+n/(2*shardStates)); len(s.crews) < s.busy; {
		s.crews = append(s.crews, new(crew))
	}
	to.words = len(moves[0].keep)
	s.inParallel(s.busy, func(i int, _ *crew) {
		s.crews[i].succeed(from, n*i/s.busy, n*(i+1)/s.busy, moves, dead, shardBits)
	})
	s.inParallel(len(s.shards), func(i int, c *crew) { c.merge(&s.shards[i], i, s.crews[:s.busy], to.words, shardBits) })
	total := 0
	for i := range s.shards {
		s.shards[i].first, total = total, total+s.shards[i].len
	}
	if len(s.shards) == 1 {
		to.bits, s.shards[0].bits = s.shards[0].bits, to.bits
		return
	}
	to.bits = huge.Resize(to.bits, total*to.words)
	s.inParallel(len(s.shards), func(i int, _ *crew) { copy(to.bits[s.shards[i].first*to.words:], s.shards[i].bits) })
}

func hashOf(state []uint64) (hash uint64) {
	for _, word := range state {
		hash = (hash ^ hash>>32 ^ word) * golden
	}
	return hash
}

// succeed files the successors of a range of states by their shards.
func (c *crew) succeed(from *table, start, end int, moves []move, dead []bool, shardBits int) {
	for len(c.successors) < 1<<shardBits {
		c.successors = append(c.successors, nil)
	}
	for i := range 1 << shardBits {
		c.successors[i] = c.successors[i][:0]
	}
	words := len(moves[0].keep)
	if from.words == 1 && words == 1 && len(moves) == 2 {
		c.succeedWords(from.bits[start:end], uint64(2*start), moves, shardBits)
		return
	}
	c.state = slices.Grow(c.state[:0], words)[:words]
	for i := start; i < end; i++ {
		for j := range moves {
			if (dead == nil || !dead[i]) && moves[j].apply(from.bits[i*from.words:][:from.words], c.state) {
				list := &c.successors[uint8(hashOf(c.state)>>(64-shardBits))]
				*list = append(append(*list, uint64(2*i+j)), c.state...)
			}
		}
	}
}

// succeedWords is succeed for states that stay in a register. It has no branch that
// depends on a state: the processor could not predict it.
func (c *crew) succeedWords(states []uint64, origin uint64, moves []move, shardBits int) {
	const block = 256
	var next, broken [2][block]uint64
	for ; len(states) > 0; origin += 2 * block {
		part := states[:min(block, len(states))]
		states = states[len(part):]
		for j := range next {
			moves[j].applyToWords(part, next[j][:len(part)], broken[j][:len(part)])
		}
		for i := range 2 * len(part) {
			state, flaw := next[i&1][uint8(i>>1)], broken[i&1][uint8(i>>1)]
			list := &c.successors[uint8(state*golden>>56)>>(8-shardBits)]
			*list = append(*list, origin+uint64(i), state)
			*list = (*list)[:len(*list)-2*int((flaw|-flaw)>>63)]
		}
	}
}

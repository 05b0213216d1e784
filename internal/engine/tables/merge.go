package tables

import (
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/internal/base/huge"
)

// merge makes a shard of the successors that all crews have filed for it.
func (c *crew) merge(s *shard, number int, crews []*crew, words, shardBits int) {
	n := 0
	for _, other := range crews {
		n += len(other.successors[number]) / (words + 1)
	}
	slotBits := bits.Len(uint(3 * n)) // a sparse table spares mispredicted collisions
	c.slots = huge.Resize(c.slots, 1<<slotBits)
	clear(c.slots)
	s.len, s.arcs, s.bits = 0, huge.Resize(s.arcs, n)[:0], huge.Resize(s.bits, n*words)
	for _, other := range crews {
		if words == 1 {
			s.mergeWords(other.successors[number], c.slots, uint(shardBits), uint(64-slotBits))
		} else {
			s.mergeStates(other.successors[number], words, c.slots, uint(shardBits), uint(64-slotBits))
		}
	}
	s.bits = s.bits[:s.len*words]
	c.countFanIn(s)
}

func (c *crew) countFanIn(s *shard) {
	fanIns, fanIn := huge.Resize(c.fanIns, s.len), uint32(0)
	clear(fanIns)
	for _, a := range s.arcs {
		fanIns[a.target]++
		fanIn = max(fanIn, fanIns[a.target])
	}
	s.fanIn, c.fanIns = fanIn, fanIns
}

// mergeStates adds successors to a shard. Slots number its states from 1; a state's
// first slot is its hash, shifted left and then right.
func (s *shard) mergeStates(successors []uint64, words int, slots []uint32, left, right uint) {
	for ; len(successors) > 0; successors = successors[words+1:] {
		state := successors[1 : words+1]
		i := hashOf(state) << left >> right
		for slots[i] != 0 && !slices.Equal(s.bits[int(slots[i]-1)*words:][:words], state) {
			i = (i + 1) & uint64(len(slots)-1)
		}
		if slots[i] == 0 {
			copy(s.bits[s.len*words:], state)
			s.len++
			slots[i] = uint32(s.len)
		}
		s.arcs = append(s.arcs, arc{uint32(successors[0]), slots[i] - 1})
	}
}

// mergeWords is mergeStates for states of one word. Each is written down as if it were
// new, and an empty slot stands for that copy, so no branch asks whether it is.
func (s *shard) mergeWords(successors []uint64, slots []uint32, left, right uint) {
	states, count, first := s.bits, uint32(s.len), len(s.arcs)
	s.arcs = s.arcs[:first+len(successors)/2]
	arcs := s.arcs[first:]
	for j := range arcs {
		origin, state := successors[2*j], successors[2*j+1]
		states[count] = state
		i := state * golden << (left & 63) >> (right & 63)
		target := min(slots[i]-1, count)
		for states[target] != state {
			i = (i + 1) & uint64(len(slots)-1)
			target = min(slots[i]-1, count)
		}
		slots[i], arcs[j], count = target+1, arc{uint32(origin), target}, max(count, target+1)
	}
	s.len = int(count)
}

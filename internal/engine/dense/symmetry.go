package dense

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Components that differ only in the names of values that have no literals have the
// same count: think of a colouring with two colours swapped. So a costly component
// is also looked up by its shape, as in SymGanak (van Bremen et al., 2021).
//
// The shape is the whole component, written out after sorting its values by colour
// refinement. Equal shapes are therefore isomorphic, however ties were broken.

// The relations among values.
const (
	inConflict = iota
	sameGroup
	sameLook
	sameClause
)

// shaper writes out shapes.
type shaper struct {
	index     []int32 // of each value among the possible ones
	names     []value // of each index: 1 + the value if it is named, or 0
	values    []value // of each index
	relations []relation
	members   []int32

	colours, sums, sorted []uint64
	ranks                 []int32
}

type relation struct{ kind, start, end int32 }

func (s *shaper) membersOf(r relation) []int32 { return s.members[r.start:r.end] }

// relate adds a relation among the values of some slots of a word.
func (s *shaper) relate(p *position, kind int32, word int, slots uint64) {
	start := len(s.members)
	for i := range eachBit(slots) {
		s.members = append(s.members, s.index[p.valueAt[int32(64*word)+i]])
	}
	s.relations = append(s.relations, relation{kind, int32(start), int32(len(s.members))})
}

func (s *shaper) read(p *position) {
	s.index = slices.Grow(s.index[:0], 64*p.groupWords)[:64*p.groupWords]
	s.values, s.names, s.relations, s.members = s.values[:0], s.names[:0], s.relations[:0], s.members[:0]
	for v := range p.slots(p.bits[:], 0, p.groupWords) {
		s.values = append(s.values, v)
		s.index[v], s.names = int32(len(s.names)), append(s.names, (v+1)*value(p.named[v/64]>>(v%64)&1))
		for _, r := range p.conflicting.Of(v) {
			for i := range eachBit(p.bits[r.word] & r.bits) {
				if other := value(64*r.word) + i; other < v {
					s.members = append(s.members, s.index[other], s.index[v])
					s.relations = append(s.relations, relation{inConflict, int32(len(s.members) - 2), int32(len(s.members))})
				}
			}
		}
	}
	for word, x := range p.bits[:p.words] {
		for guard := range eachBit(x & p.guards[word]) {
			slots := p.possible(word, 1<<guard)
			if word >= p.groupWords {
				s.relate(p, sameClause, word, slots)
				continue
			}
			s.relate(p, sameGroup, word, slots)
			for slots &= p.blurred[word]; slots != 0; slots &^= p.alike[lowest(word, slots)] {
				if alike := slots & p.alike[lowest(word, slots)]; alike&(alike-1) != 0 {
					s.relate(p, sameLook, word, alike)
				}
			}
		}
	}
}

func mix(x uint64) uint64 {
	high, low := bits.Mul64(x^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
	return high ^ low
}

func (s *shaper) colourOf(r relation) uint64 {
	sum := uint64(r.kind)
	for _, i := range s.membersOf(r) {
		sum += s.colours[i]
	}
	return mix(sum)
}

// indexBits is the low end of a word, which names what the rest is the colour of.
const (
	indexBits = 26
	indexMask = 1<<indexBits - 1
)

// refine mixes into each colour those around it, and sorts the values. It returns
// how many share their colour with the one before, and the first of those.
func (s *shaper) refine() (ties int, tied uint64) {
	clear(s.sums)
	for _, r := range s.relations {
		colour := s.colourOf(r)
		for _, i := range s.membersOf(r) {
			s.sums[i] += colour
		}
	}
	s.sorted = s.sorted[:0]
	for i, sum := range s.sums {
		s.colours[i] = mix(s.colours[i] + mix(sum))
		s.sorted = append(s.sorted, s.colours[i]&^indexMask|uint64(i))
	}
	slices.Sort(s.sorted)
	for i := len(s.sorted) - 1; i > 0; i-- {
		if s.sorted[i]^s.sorted[i-1] <= indexMask {
			ties, tied = ties+1, s.sorted[i]&indexMask
		}
	}
	return ties, tied
}

// rank orders the values, and singles one out whenever refinement is stuck.
func (s *shaper) rank() (rounds int) {
	const maxRounds = 40
	n := len(s.names)
	s.colours, s.sums, s.ranks = s.colours[:0], slices.Grow(s.sums[:0], n)[:n], slices.Grow(s.ranks[:0], n)[:n]
	for _, name := range s.names {
		s.colours = append(s.colours, mix(uint64(name)))
	}
	for before := n; before > 0 && rounds < maxRounds; rounds++ {
		ties, tied := s.refine()
		if ties == before {
			s.colours[tied]++
		}
		before = ties
	}
	for rank, entry := range s.sorted {
		s.ranks[entry&indexMask] = int32(rank)
	}
	return rounds
}

// appendShape spells out a position up to the names of its optional values.
func (s *shaper) appendShape(key []byte, p *position) []byte {
	s.read(p)
	rounds := s.rank()
	p.work += int64(rounds*(len(s.members)/2+6*len(s.names)) + 12*len(s.relations))
	key = binary.AppendUvarint(key, uint64(len(s.names)))
	for _, entry := range s.sorted {
		key = binary.AppendUvarint(key, uint64(s.names[entry&indexMask]))
	}
	s.sorted = s.sorted[:0]
	for i, r := range s.relations {
		s.sorted = append(s.sorted, s.colourOf(r)&^indexMask|uint64(i))
	}
	slices.Sort(s.sorted)
	for _, entry := range s.sorted {
		r := s.relations[entry&indexMask]
		members := s.membersOf(r)
		for i, member := range members {
			members[i] = s.ranks[member]
		}
		slices.Sort(members)
		key = append(key, byte(len(members)<<2)|byte(r.kind))
		for _, rank := range members {
			key = binary.LittleEndian.AppendUint16(key, uint16(rank))
		}
	}
	return key
}

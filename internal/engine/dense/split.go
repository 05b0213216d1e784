package dense

import (
	"encoding/binary"
	"math/bits"
)

// Two groups are tied only while possible values of theirs conflict, or share an
// open clause. So neighbours in a graph part as soon as they have no colour in common.

// splitter takes components out of a position.
type splitter struct {
	position
	rest  [maxWords]uint64 // the fields that no component has yet
	queue []patch          // the possible values of the component's groups
}

// takeGroup moves the group of a bit from the rest to the queue.
func (s *splitter) takeGroup(word int, bit uint64) {
	word &= maxWords - 1
	field := s.field(word, bit)
	s.queue = append(s.queue, patch{word, s.rest[word] & field &^ s.guards[word]})
	s.rest[word] &^= field
}

// takeComponent takes from the rest what is tied to the group of a bit, and
// leaves its groups in the queue. It returns false for a group that nothing ties.
func (s *splitter) takeComponent(word int, bit uint64, left int) (tied bool) {
	s.queue = s.queue[:0]
	s.takeGroup(word, bit)
	for next := 0; next == 0 || next < len(s.queue) && len(s.queue) < left; next++ {
		for g := s.queue[next]; g.bits != 0; g.bits &= g.bits - 1 {
			v := lowest(g.word, g.bits)
			conflicting, occurrences := s.conflicting.Of(v), s.occurrences.Of(v)
			s.work += int64(len(conflicting) + len(occurrences))
			for _, r := range conflicting {
				for word := r.word & (maxWords - 1); s.rest[word]&r.bits != 0; {
					hit := s.rest[word] & r.bits
					s.takeGroup(word, hit&-hit)
				}
			}
			for _, o := range occurrences {
				for word := o.word & (maxWords - 1); s.rest[word]&o.bits != 0; {
					hit := s.rest[word] & o.bits
					s.takeClause(word, hit&-hit)
					tied = true // if only to itself
				}
			}
		}
	}
	s.work += int64(2 * len(s.queue))
	if len(s.queue) == left {
		clear(s.rest[:s.words])
	}
	return tied || len(s.queue) > 1
}

func (s *splitter) takeClause(word int, bit uint64) {
	field := s.field(word, bit)
	slots := s.rest[word] & field &^ s.guards[word]
	s.rest[word] &^= field
	for ; slots != 0; slots &= slots - 1 {
		s.work++
		if v := uint(s.valueAt[64*word+bits.TrailingZeros64(slots)]); s.rest[v/64%maxWords]>>(v%64)&1 == 1 {
			s.takeGroup(int(v/64), 1<<(v%64))
		}
	}
}

// split pushes the components, appends the possible values of the groups that
// nothing ties to free, and spoils the position.
func (s *splitter) split(left int, free []patch) []patch {
	rest := s.rest[:s.words]
	copy(rest, s.bits[:])
	for word := 0; left > 0; left -= len(s.queue) {
		for rest[word] == 0 {
			word++
		}
		if !s.takeComponent(word, rest[word]&-rest[word], left) {
			free = append(free, s.queue[0])
			s.bits[word] = rest[word]
			continue
		}
		part := s.saved[s.save():]
		for i, x := range rest {
			part[i] &^= x
		}
		copy(s.bits[:], rest)
		s.work += int64(s.words / 2)
	}
	return free
}

// clauseAlignment is what the end of a clause's field is a multiple of, so that
// the guards of that many words fit into one.
const clauseAlignment = 4

// appendKey spells out the position by its possible values and open clauses,
// without the words that are zero.
func (p *position) appendKey(key []byte) []byte {
	header, count := len(key), 0
	key = append(key, make([]byte, (p.groupWords+(p.words-p.groupWords)/clauseAlignment)/8+1)...)
	for word := 0; word < p.words; count++ {
		x := p.bits[word]
		if word++; word > p.groupWords {
			x &= p.guards[word-1]
			for shift := 1; shift < clauseAlignment && word < p.words; shift, word = shift+1, word+1 {
				x |= p.bits[word] & p.guards[word] >> shift
			}
		}
		if x != 0 {
			key[header+count/8] |= 1 << (count % 8)
			key = binary.LittleEndian.AppendUint64(key, x)
		}
	}
	return key
}

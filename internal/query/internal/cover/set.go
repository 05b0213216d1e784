package cover

import (
	"iter"
	"math/bits"
)

// set has a bit for each option, or for each place in a list.
type set []uint64

func setOf(size int) set { return make(set, (size+63)/64) }

func (s *suite) newSet() set { return setOf(2 * len(s.columns)) }

func (s *suite) allOptions() set {
	all := s.newSet()
	for o := range option(2 * len(s.columns)) {
		all.add(o)
	}
	return all
}

func (s set) add(o option)      { s[o/64] |= 1 << (o % 64) }
func (s set) has(o option) bool { return s[o/64]>>(o%64)&1 != 0 }

func (s set) addAll(other set) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s set) hasAll(options []option) bool {
	for _, o := range options {
		if !s.has(o) {
			return false
		}
	}
	return true
}

func (s set) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// from yields the options from the given one on.
func (s set) from(first option) iter.Seq[option] {
	return func(yield func(option) bool) {
		for i, mask := first/64, ^uint64(0)<<(first%64); int(i) < len(s); i, mask = i+1, ^uint64(0) {
			for word := s[i] & mask; word != 0; word &= word - 1 {
				if !yield(64*i + option(bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

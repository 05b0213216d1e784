package tables

import "slices"

// move is what one value of a variable does to a state.
type move struct {
	impossible           bool
	forbidden, keep, set []uint64
	carries              []bitPair // if the first is set before, the second is after
	clashes              []bitPair // residuals that want opposite values of a variable
}

type bitPair struct{ a, b int32 }

func (m *move) reset(before, after int, kept []uint64) {
	zeros := func(words []uint64, n int) []uint64 {
		words = slices.Grow(words[:0], n)[:n]
		clear(words)
		return words
	}
	*m = move{forbidden: zeros(m.forbidden, before), keep: zeros(m.keep, after), set: zeros(m.set, after),
		carries: m.carries[:0], clashes: m.clashes[:0]}
	copy(m.keep, kept)
}

func setBit(words []uint64, bit int32) { words[bit/64] |= 1 << (bit % 64) }

func bitAt(state []uint64, bit int32) uint64 { return state[bit>>6] >> (bit & 63) & 1 }

// apply writes the successor of a state, or returns false if there is none.
func (m *move) apply(state, next []uint64) bool {
	broken := uint64(0)
	copy(next, m.set)
	for i, word := range state {
		if broken |= word & m.forbidden[i]; i < len(next) {
			next[i] |= word & m.keep[i]
		}
	}
	if broken != 0 || m.impossible {
		return false
	}
	for _, c := range m.carries {
		next[c.b>>6] |= bitAt(state, c.a) << (c.b & 63)
	}
	for _, c := range m.clashes {
		broken |= bitAt(next, c.a) & bitAt(next, c.b)
	}
	return broken == 0
}

// applyToWords is apply for many states of one word, a step at a time for all of them.
func (m *move) applyToWords(states, next, broken []uint64) {
	forbidden, keep, set, flaw := m.forbidden[0], m.keep[0], m.set[0], uint64(0)
	if m.impossible {
		flaw = 1
	}
	next, broken = next[:len(states)], broken[:len(states)]
	for i, state := range states {
		next[i], broken[i] = state&keep|set, state&forbidden|flaw
	}
	for _, c := range m.carries {
		for i, state := range states {
			next[i] |= state >> (c.a & 63) & 1 << (c.b & 63)
		}
	}
	for _, c := range m.clashes {
		for i, state := range next {
			broken[i] |= state >> (c.a & 63) & (state >> (c.b & 63)) & 1
		}
	}
}

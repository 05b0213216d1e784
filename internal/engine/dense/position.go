package dense

import "math/bits"

// position is what is left of a formula. A closed field is all zeros, so a
// component is a position too.
type position struct {
	*board
	bits    [maxWords]uint64
	saved   []uint64 // a stack of positions
	chosen  []value  // in the order of their choice
	pending []uint16 // the words that may have a field with one slot
	work    int64
}

// save pushes the position, and returns its place on the stack.
func (p *position) save() int {
	p.saved = append(p.saved, p.bits[:p.words]...)
	return len(p.saved) - p.words
}

func (p *position) load(place int) {
	p.work += int64(p.words / 8)
	copy(p.bits[:p.words], p.saved[place:])
}

// dropLowest clears the lowest slot of each field, and the guard of each that had none.
func dropLowest(x, guards, lows uint64) uint64 { return x & ((x | guards) - lows) }

// apply clears bits. It returns false if that leaves an open field with no slot.
func (p *position) apply(patches []patch) bool {
	b, n := p.board, len(p.pending)
	if cap(p.pending) <= n+len(patches) {
		p.pending = append(make([]uint16, 0, 2*(n+maxWords)), p.pending...)
	}
	pending := p.pending[:cap(p.pending)]
	var empty uint64
	for _, patch := range patches {
		word := patch.word & (maxWords - 1)
		x, guards, lows := p.bits[word]&^patch.bits, b.guards[word], b.lows[word]
		p.bits[word] = x
		second := dropLowest(x, guards, lows)
		empty |= x & guards &^ second
		single := x & guards &^ ((second | guards) - lows)
		pending[n] = uint16(word)
		n += int((single | -single) >> 63)
	}
	p.pending = pending[:n]
	p.work += int64(len(patches))
	return empty == 0
}

// choose gives a group one of its possible values, and propagates.
func (p *position) choose(v value) bool {
	p.pending, p.chosen = p.pending[:0], append(p.chosen, v)
	return p.apply(p.effects.Of(v)) && p.propagate()
}

// keep leaves a group only some of its possible values, and propagates.
func (p *position) keep(word int, values uint64) bool {
	if values&(values-1) == 0 {
		return p.choose(lowest(word, values))
	}
	p.pending = p.pending[:0]
	others := p.bits[word] & p.field(word, values&-values) &^ p.guards[word] &^ values
	p.bits[word] &^= others
	for ; others != 0; others &= others - 1 {
		if !p.apply(p.occurrences.Of(lowest(word, others))) {
			return false
		}
	}
	return p.propagate()
}

// begin sets up the whole formula, and propagates.
func (p *position) begin() bool {
	copy(p.bits[:], p.start)
	everywhere := make([]patch, p.words)
	for word := range everywhere {
		everywhere[word].word = word
	}
	p.pending, p.chosen = p.pending[:0], p.chosen[:0]
	return p.apply(everywhere) && p.propagate()
}

// propagate chooses the last value of each field that has only one. It returns false at a conflict.
func (p *position) propagate() bool {
	b := p.board
	for next := 0; next < len(p.pending); {
		word := int(p.pending[next]) & (maxWords - 1)
		x, guards, lows := p.bits[word], b.guards[word], b.lows[word]
		single := x & guards &^ ((dropLowest(x, guards, lows) | guards) - lows)
		if single == 0 {
			next++
			continue
		}
		v := b.valueAt[64*word+bits.Len64(x&(single&-single-1))-1]
		if p.chosen = append(p.chosen, v); !p.apply(b.effects.Of(v)) {
			return false
		}
	}
	return true
}

// size returns the number of open groups.
func (p *position) size() (groups int) {
	for word, x := range p.bits[:p.groupWords] {
		groups += bits.OnesCount64(x & p.guards[word])
	}
	return groups
}

// possible returns the values that are left to the group of a bit.
func (p *position) possible(word int, bit uint64) uint64 {
	return p.bits[word] & p.field(word, bit) &^ p.guards[word]
}

// tellsApart reports whether some of a group's values differ in a shown variable.
func (b *board) tellsApart(word int, values uint64) bool {
	return values&^b.alike[lowest(word, values)] != 0
}

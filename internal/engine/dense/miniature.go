package dense

import (
	"math/bits"
	"slices"
)

// maxSmallValues is how many possible values a miniature can have: a set of them is one word.
const maxSmallValues = 64

// miniature is a small position whose values are numbered afresh.
type miniature struct {
	numbers   []uint8 // of each value of the board
	groups    []smallGroup
	groupOf   [maxSmallValues]uint64 // the values of each value's group
	conflicts [maxSmallValues]uint64
	clauses   []uint64 // over three groups or more, as the values that satisfy each
	possible  uint64
}

type smallGroup struct {
	values uint64
	hidden bool // its values all look alike
	ties   int  // how much it is constrained
}

// read returns false for a position that is too large, has words to spell, or has a group that is hidden in part.
func (m *miniature) read(p *position) bool {
	if !m.readGroups(p) {
		return false
	}
	m.readConflicts(p)
	var longTies [maxSmallValues]int32
	m.clauses = m.clauses[:0]
	for word := p.groupWords; word < p.words; word++ {
		var clause uint64
		p.work += int64(bits.OnesCount64(p.bits[word]))
		for x, guards := p.bits[word], p.guards[word]; x != 0; x &= x - 1 {
			if x&-x&guards == 0 {
				number := m.numbers[p.valueAt[64*word+bits.TrailingZeros64(x)]] % maxSmallValues
				clause, longTies[number] = clause|1<<number, longTies[number]+1
			} else {
				m.add(clause)
				clause = 0
			}
		}
	}
	for i := range m.groups {
		g := &m.groups[i]
		for v := range eachBit(g.values) {
			g.ties += 2*bits.OnesCount64(m.conflicts[v]) + int(min(longTies[v], 1)+longTies[v]/2)
		}
	}
	return true
}

func (m *miniature) readGroups(p *position) bool {
	m.numbers, m.groups = slices.Grow(m.numbers[:0], 64*p.groupWords)[:64*p.groupWords], m.groups[:0]
	next := 0
	for word, x := range p.bits[:p.groupWords] {
		if x&p.spelled[word] != 0 {
			return false
		}
		for guards := x & p.guards[word]; guards != 0; guards &= guards - 1 {
			values := x & (guards&-guards - 1)
			x &^= values | guards&-guards
			n := bits.OnesCount64(values)
			if next+n > maxSmallValues {
				return false
			}
			g := smallGroup{values: (1<<n - 1) << next, hidden: !p.tellsApart(word, values)}
			for left := values; left != 0; left, next = left&(left-1), next+1 {
				v := lowest(word, left)
				if !g.hidden && p.alike[v]&values != left&-left {
					return false
				}
				m.numbers[v], m.groupOf[next], m.conflicts[next] = uint8(next), g.values, 0
			}
			m.groups = append(m.groups, g)
		}
	}
	m.possible, p.work = 1<<next-1, p.work+int64(3*next)
	return true
}

func (m *miniature) readConflicts(p *position) {
	if len(p.conflicting.Items()) == 0 {
		return
	}
	for word, x := range p.bits[:p.groupWords] {
		for x &^= p.guards[word]; x != 0; x &= x - 1 {
			v, others := lowest(word, x), uint64(0)
			for _, c := range p.conflicting.Of(v) {
				for hits := p.bits[c.word&(maxWords-1)] & c.bits; hits != 0; hits &= hits - 1 {
					others |= 1 << (m.numbers[lowest(c.word, hits)] % maxSmallValues)
				}
			}
			m.conflicts[m.numbers[v]%maxSmallValues], p.work = others, p.work+int64(2+bits.OnesCount64(others))
		}
	}
}

func (m *miniature) firstGroup(values uint64) uint64 {
	return m.groupOf[bits.TrailingZeros64(values)%maxSmallValues]
}

// add turns a clause over two groups into conflicts.
func (m *miniature) add(clause uint64) {
	first := m.firstGroup(clause)
	if clause&^first == 0 {
		m.possible &^= first &^ clause
		return
	}
	second := m.firstGroup(clause &^ first)
	if clause&^(first|second) != 0 {
		m.clauses = append(m.clauses, clause)
		return
	}
	for v := range eachBit(first &^ clause) {
		m.conflicts[v] |= second &^ clause
	}
	for v := range eachBit(second &^ clause) {
		m.conflicts[v] |= first &^ clause
	}
}

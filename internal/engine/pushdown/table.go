package pushdown

import (
	"slices"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// origin is the q and T of a triple: a target, and the values that the stretch reads.
type origin uint64

func newOrigin(t automaton.Target, v values) origin { return origin(t)<<32 | origin(v) }

func (o origin) target() automaton.Target { return automaton.Target(o >> 32) }
func (o origin) values() values           { return values(o) }

// triple is the r of a triple, and the value of its words.
type triple[V any] struct {
	exit  automaton.Target
	value V
}

// table holds the complete triples of a stretch, a row for each origin.
//
// A state that waits through the whole stretch has no row. It stays as it is,
// and its words are all the assignments of the stretch's own variables.
type table[V any] struct {
	origins []origin // sorted
	ends    []int32
	triples []triple[V]
	all     V
}

func (t *table[V]) row(o origin) []triple[V] {
	i := 0
	for size := len(t.origins); size > 1; size -= size / 2 {
		if t.origins[i+size/2] <= o {
			i += size / 2
		}
	}
	if i == 0 {
		return t.triples[:t.ends[0]]
	}
	return t.triples[t.ends[i-1]:t.ends[i]]
}

func (t *table[V]) sortOrigins() {
	if len(t.origins) > 1 {
		slices.Sort(t.origins)
		t.origins = slices.Compact(t.origins)
	}
}

// patcher holds the steps that lead from one table to the next.
type patcher[V any] struct {
	*Plan
	algebra algebra.Algebra[V]
	unit    V

	place    []int32 // where the row being filled may have the triple of an exit
	rowStart int32
	work     int64
	literal  [1]formula.Lit
	variable [1]formula.Var
}

func newPatcher[V any](plan *Plan, a algebra.Algebra[V]) patcher[V] {
	return patcher[V]{Plan: plan, algebra: a, unit: a.Word(nil, nil), place: make([]int32, len(plan.moves))}
}

func (p *patcher[V]) enters(t automaton.Target, s *stretch) bool {
	return p.moves[t].level < s.end || p.everyBit
}

func (p *patcher[V]) word(l formula.Lit) V {
	p.literal[0] = l
	return p.algebra.Word(p.literal[:], nil)
}

func (p *patcher[V]) anyValue(v formula.Var) V {
	p.variable[0] = v
	return p.algebra.Word(nil, p.variable[:])
}

// put adds words to a triple of the row being filled.
func (p *patcher[V]) put(t *table[V], exit automaton.Target, value V) {
	p.work++
	if i := p.place[exit]; p.rowStart <= i && int(i) < len(t.triples) && t.triples[i].exit == exit {
		t.triples[i].value = p.algebra.Add(t.triples[i].value, value)
		return
	}
	p.place[exit] = int32(len(t.triples))
	t.triples = append(t.triples, triple[V]{exit, value})
}

func (p *patcher[V]) endRow(t *table[V]) {
	t.ends = append(t.ends, int32(len(t.triples)))
	if p.rowStart = int32(len(t.triples)); len(t.ends) == len(t.origins) {
		p.rowStart = 0
	}
}

// bothValues stands for a variable that is given each value in turn.
var bothValues = []bool{false, true}

// with returns the values inside a scope that gives its variable the bit.
func (v values) with(s *stretch, bit bool) values {
	if bit {
		return v | s.slot
	}
	return v
}

// read fills the table of an occurrence.
func (p *patcher[V]) read(t *table[V], s *stretch) {
	t.all = p.unit
	for _, o := range t.origins {
		bit, word := o.values() != 0, p.unit
		if p.everyBit { // otherwise the scope spells the variable, once
			word = p.word(s.variable.Lit(bit))
		}
		if exit := p.pass(o.target(), s.end, bit); exit != automaton.Reject {
			p.put(t, exit, word)
		}
		p.endRow(t)
	}
}

// open adds, unsorted, the origin with which a state enters a stretch, if it does.
func (p *patcher[V]) open(t *table[V], s *stretch, from automaton.Target, v values) {
	if from = p.pass(from, s.start, v.top()); p.enters(from, s) {
		if o := newOrigin(from, v&s.reads); len(t.origins) == 0 || o != t.origins[len(t.origins)-1] {
			t.origins = append(t.origins, o)
		}
	}
}

// through returns the triples that take a state over a stretch and the gap
// before it, using room if it only waits.
func (p *patcher[V]) through(t *table[V], s *stretch, from automaton.Target, v values, room *[1]triple[V]) []triple[V] {
	switch from = p.pass(from, s.start, v.top()); {
	case from == automaton.Reject:
		return nil
	case p.enters(from, s):
		return t.row(newOrigin(from, v&s.reads))
	}
	room[0] = triple[V]{from, t.all}
	return room[:]
}

// openInner adds the origins with which a pair or scope enters its first part.
func (p *patcher[V]) openInner(inner *table[V], origins []origin, s *stretch) {
	first := &p.stretches[s.left]
	for _, o := range origins {
		if p.open(inner, first, o.target(), o.values()); s.kind == scope {
			p.open(inner, first, o.target(), o.values()|s.slot)
		}
	}
	inner.sortOrigins()
}

// openRight adds, unsorted, the origins with which a pair enters its second part.
func (p *patcher[V]) openRight(right, left *table[V], origins []origin, s *stretch) {
	first, second := &p.stretches[s.left], &p.stretches[s.right]
	var room [1]triple[V]
	for _, o := range origins {
		for _, open := range p.through(left, first, o.target(), o.values(), &room) {
			p.open(right, second, open.exit, o.values())
		}
	}
}

// patchPair makes the rules [q T r] -> [q T m] [m T r].
func (p *patcher[V]) patchPair(t, left, right *table[V], s *stretch) {
	first, second := &p.stretches[s.left], &p.stretches[s.right]
	t.all = p.algebra.Mul(left.all, right.all)
	var rooms [2][1]triple[V]
	for _, o := range t.origins {
		for _, open := range p.through(left, first, o.target(), o.values(), &rooms[0]) {
			for _, done := range p.through(right, second, open.exit, o.values(), &rooms[1]) {
				p.put(t, done.exit, p.algebra.Mul(open.value, done.value))
			}
		}
		p.endRow(t)
	}
}

// patchScope makes the rules [q T r] -> literal [q bit r] for the bits tried.
func (p *patcher[V]) patchScope(t, inner *table[V], s *stretch, tried []bool) {
	t.all = p.algebra.Mul(p.anyValue(s.variable), inner.all)
	literals := [2]V{p.unit, p.unit}
	for i := 0; i < len(tried) && !p.everyBit && len(t.origins) > 0; i++ {
		literals[i] = p.word(s.variable.Lit(tried[i]))
	}
	var room [1]triple[V]
	for _, o := range t.origins {
		for i, bit := range tried {
			v := o.values().with(s, bit)
			for _, done := range p.through(inner, &p.stretches[s.left], o.target(), v, &room) {
				if exit := p.pass(done.exit, s.end, v.top()); exit != automaton.Reject {
					p.put(t, exit, p.algebra.Mul(literals[i], done.value))
				}
			}
		}
		p.endRow(t)
	}
}

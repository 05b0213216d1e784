package dense

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/reduce"
)

type (
	// Lit is a literal.
	Lit = formula.Lit
	// Var is a variable.
	Var = formula.Var
)

// Every decision copies a position, so larger formulas are better off with a trail.
const (
	maxVariables  = 1 << 12
	maxWords      = 1 << 10
	maxGroupWords = 1 << 8
	maxPatches    = 1 << 22 // of all values' effects
	maxSlots      = 63      // of a field, which with its guard must fit a word
)

// value is a value of a group, named by the place of its bit in a position.
type value = int32

// patch is some bits of one word of a position.
type patch struct {
	word int
	bits uint64
}

// board is a formula laid out in machine words.
//
// A position is a row of fields: first one for each group, then one for each
// clause over three groups or more. A field has a slot for each value that would
// satisfy it, set while that value is possible, and above them a guard, set while
// the field is open. One subtraction tells which fields of a word are down to
// their last slot.
type board struct {
	words, groupWords int
	start             []uint64
	guards, lows      [maxWords]uint64 // the highest and the lowest bit of each field
	valueAt           []value          // of each slot

	effects     lists.Lists[patch] // what choosing a value clears
	conflicting lists.Lists[patch] // the values of other groups that conflict with it
	occurrences lists.Lists[patch] // its slots in clauses
	shortens    lists.Lists[patch] // the slots that it clears in fields that it does not satisfy

	// A value is judged by these bits of so many words: its conflicting alone, among choices that mostly conflict.
	telling      *lists.Lists[patch]
	tellingWords int

	alike     []uint64 // for each value, those of its group that differ only in hidden variables
	literals  [][]Lit  // the user's literals that go with each value
	spelled   []uint64 // the fields of groups that have literals
	blurred   []uint64 // and of those in which some values are alike
	named     []uint64 // the fields whose values a shape must tell apart
	anyHidden bool
	anonymous bool // some values have no names
	writable  bool // the relations among all values are few enough to write out
}

// layOut lays out a problem, or returns nil if it is too large.
func layOut(p *reduce.Clauses) *board {
	if len(p.Variables) > maxVariables || slices.ContainsFunc(p.List, func(clause []Lit) bool { return len(clause) > maxSlots }) {
		return nil
	}
	if b := newBoard(p, findGroups(p)); b != nil {
		return b
	}
	return newBoard(p, singleGroups(p))
}

// builder holds what only the making of a board needs.
type builder struct {
	*board
	next      int     // the first bit that no field has
	firsts    []value // of each group
	conflicts []uint64
}

func newBoard(p *reduce.Clauses, groups []group) *board {
	dropImpossible(p, groups)
	b := builder{board: &board{}}
	for _, g := range groups {
		b.firsts = append(b.firsts, b.addField(len(g.values), 1))
	}
	if b.groupWords, b.next = len(b.start), 64*len(b.start); b.groupWords > maxGroupWords {
		return nil
	}
	for v := range b.valueAt {
		b.valueAt[v] = value(v)
	}
	b.conflicts = make([]uint64, len(b.valueAt)*b.groupWords)
	t := newTranslator(len(p.Variables), groups)
	for _, clause := range p.List {
		switch terms := t.translate(clause); {
		case len(terms) == 2:
			x, y := terms[0], terms[1]
			x.values, y.values = groups[x.group].all()&^x.values, groups[y.group].all()&^y.values
			b.addConflicts(x, y)
			b.addConflicts(y, x)
		case len(terms) > 2 && !b.addClause(terms):
			return nil
		}
	}
	if b.words = len(b.start); !b.tabulate() {
		return nil
	}
	if b.telling, b.tellingWords = &b.shortens, b.words; ones(b.conflicts) > 2*ones(b.start[b.groupWords:]) && len(groups) < len(p.Variables)/2 {
		b.telling, b.tellingWords = &b.conflicting, b.groupWords
	}
	b.describe(p, groups)
	return b.board
}

// addField returns the place of a new field's first slot. The field ends at a multiple of align.
func (b *builder) addField(slots, align int) int32 {
	length := (slots + align) / align * align
	if b.next+length > 64*len(b.start) {
		b.next = 64 * len(b.start)
		b.start, b.valueAt = append(b.start, 0), append(b.valueAt, make([]value, 64)...)
	}
	word, guard := b.next/64, (b.next+length-1)%64
	b.lows[word] |= 1 << (b.next % 64)
	b.guards[word] |= 1 << guard
	b.start[word] |= (2<<slots - 1) << (guard - slots)
	b.next += length
	return int32(b.next - 1 - slots)
}

func (b *builder) conflictsOf(v value) []uint64 {
	return b.conflicts[int(v)*b.groupWords:][:b.groupWords]
}

func (b *builder) addConflicts(x, y term) {
	first := b.firsts[y.group]
	for i := range eachBit(x.values) {
		b.conflictsOf(b.firsts[x.group] + i)[first/64] |= y.values << (first % 64)
	}
}

// addClause returns false if there is no room.
func (b *builder) addClause(terms []term) bool {
	slots := 0
	for _, t := range terms {
		slots += bits.OnesCount64(t.values)
	}
	if slots > maxSlots || len(b.start) == maxWords {
		return false
	}
	slot := b.addField(slots, clauseAlignment)
	for _, t := range terms {
		for i := range eachBit(t.values) {
			b.valueAt[slot] = b.firsts[t.group] + i
			slot++
		}
	}
	return true
}

// tabulate works out what each value does to a position. It returns false if there is no room.
func (b *builder) tabulate() bool {
	numValues := 64 * b.groupWords
	slotsOf := lists.Build(numValues, func(add func(value, int32)) {
		for slot := range b.slots(b.start, b.groupWords, b.words) {
			add(b.valueAt[slot], slot)
		}
	})
	row := make([]uint64, b.words)
	mark := func(v value) {
		for _, slot := range slotsOf.Of(v) {
			row[slot/64] |= 1 << (slot % 64)
		}
	}
	for v := range value(numValues) {
		clear(row)
		mark(v)
		b.occurrences.Append(patches(row)...)
		b.conflicting.Append(patches(b.conflictsOf(v))...)
		copy(row, b.conflictsOf(v))
		if word := int(v / 64); b.start[word]&^b.guards[word]>>(v%64)&1 == 1 {
			row[word] |= b.field(word, 1<<(v%64))
		}
		for lost := range b.slots(row, 0, b.groupWords) {
			mark(lost)
		}
		shortened := slices.Clone(row)
		copy(shortened, b.conflictsOf(v))
		for _, slot := range slotsOf.Of(v) {
			satisfied := b.field(int(slot/64), 1<<(slot%64))
			row[slot/64] |= satisfied
			shortened[slot/64] &^= satisfied
		}
		b.effects.Append(patches(row)...)
		if b.shortens.Append(patches(shortened)...); len(b.effects.Items()) > maxPatches {
			return false
		}
	}
	return true
}

func patches(row []uint64) (list []patch) {
	for word, x := range row {
		if x != 0 {
			list = append(list, patch{word, x})
		}
	}
	return list
}

// describe notes what each value means for the answer.
func (b *builder) describe(p *reduce.Clauses, groups []group) {
	b.alike, b.literals = make([]uint64, 64*b.groupWords), make([][]Lit, 64*b.groupWords)
	b.spelled, b.blurred = make([]uint64, b.groupWords), make([]uint64, b.groupWords)
	b.named, b.writable = b.spelled, ones(b.conflicts) < maxPatches
	for number, g := range groups {
		first := b.firsts[number]
		word, field := first/64, b.field(int(first/64), 1<<(first%64))
		var shown uint64
		for i, v := range g.vars {
			if !p.Variables[v].Hidden {
				shown |= 1 << i
			}
		}
		for j, assignment := range g.values {
			at := first + value(j)
			for k, other := range g.values {
				if (assignment^other)&shown == 0 {
					b.alike[at] |= 1 << (int(first%64) + k)
				}
			}
			for i, v := range g.vars {
				b.literals[at] = p.Spell(b.literals[at], v.Lit(assignment>>i&1 == 1))
			}
			if len(b.literals[at]) > 0 {
				b.spelled[word] |= field
			} else {
				b.anonymous = true
			}
			if bits.OnesCount64(b.alike[at]) > 1 {
				b.blurred[word], b.anyHidden = b.blurred[word]|field, true
			}
		}
	}
}

// forgetNames lets any value stand for any other in a shape. Words then have a letter for every group.
func (b *board) forgetNames() {
	b.named, b.spelled, b.anonymous = make([]uint64, b.groupWords), slices.Repeat([]uint64{math.MaxUint64}, b.groupWords), true
}

// field returns all bits of the field that has the given one.
func (b *board) field(word int, bit uint64) uint64 {
	above := b.guards[word&(maxWords-1)] & -bit
	upTo := above ^ (above - 1)
	return upTo & -(1 << ((bits.Len64(b.lows[word&(maxWords-1)]&upTo) - 1) & 63))
}

// slots yields the places of the slots that are set in some words of a position.
func (b *board) slots(position []uint64, from, to int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for word := from; word < to; word++ {
			for i := range eachBit(position[word] &^ b.guards[word]) {
				if !yield(int32(64*word) + i) {
					return
				}
			}
		}
	}
}

func ones(words []uint64) (n int) {
	for _, x := range words {
		n += bits.OnesCount64(x)
	}
	return n
}

// eachBit yields the places of a word's ones.
func eachBit(word uint64) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for word != 0 && yield(int32(bits.TrailingZeros64(word))) {
			word &= word - 1
		}
	}
}

// lowest returns the value of a word's lowest slot, in a group's field.
func lowest(word int, slots uint64) value { return value(64*word + bits.TrailingZeros64(slots)) }

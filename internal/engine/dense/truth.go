package dense

import (
	"math/bits"
	"slices"
)

// On random clauses and graphs, most decisions fall in positions of up to twenty groups. Trying all
// their values is two to nine times as quick as splitting and looking up. The hidden groups and the
// least constrained ones go inside a row, which holds all their assignments at once. The outer groups
// are then given values one after another, for all rows so far, in loops that hardly branch.

// tabulator counts a small position's models by its truth table.
type tabulator struct {
	miniature
	inner        uint64              // the values of the groups inside a row
	hiddenDigits int                 // the lowest of a row, which belong to hidden groups
	columns      [maxSmallValues]row // for an inner value, where its group has it; for an outer one, what it allows
	outer        []uint64            // the values of each outer group, in their order
	late         []lateClause
	rows, next   []partial
}

// partial is an assignment to some outer groups.
type partial struct {
	possible uint64 // the outer values that it has or still allows
	row             // the inner assignments that agree with it
}

// lateClause is a clause over several outer groups.
type lateClause struct {
	outer uint64
	inner row
}

// maxRows keeps the rows in the second-level cache.
const maxRows = 1 << 12

// count returns the number of a position's models, or false if it cannot tell within some work.
func (t *tabulator) count(p *position, work int64) (models uint64, ok bool) {
	const setUp = 40
	p.work += setUp
	limit := p.work + work
	if !t.read(p) {
		return 0, false
	}
	factor, start, ok := t.arrange()
	if !ok {
		return 0, false
	}
	t.rows = append(t.rows[:0], partial{t.possible, t.constrain(start)})
	p.work += int64(12*len(t.groups) + 8*len(t.clauses))
	var given uint64
	for _, values := range t.outer {
		given |= values
		if p.work += t.extend(values, t.takeClausesWithin(given)); p.work > limit || len(t.rows) > maxRows {
			return 0, false
		}
	}
	p.work += int64(len(t.rows) * (1 + t.hiddenDigits) / 2)
	for i := range t.rows {
		models += uint64(t.rows[i].blocks(t.hiddenDigits))
	}
	return models * factor, true
}

// arrange chooses the inner groups. It returns the models of the groups that nothing ties, and the inner assignments.
func (t *tabulator) arrange() (factor uint64, all row, ok bool) {
	var order [maxSmallValues]uint32 // the hidden groups, then the others by their ties
	for i, g := range t.groups {
		if order[i] = uint32(i); !g.hidden {
			order[i] |= uint32(1+g.ties) << 8
		}
	}
	slices.Sort(order[:len(t.groups)])
	t.inner, t.outer, t.hiddenDigits, factor, all = 0, t.outer[:0], 0, 1, repeated(allOnes)
	digits := 0
	for _, key := range order[:len(t.groups)] {
		g := t.groups[uint8(key)]
		n := bits.OnesCount64(g.values)
		switch needed := bits.Len(uint(n - 1)); {
		case g.ties == 0 && g.hidden:
		case g.ties == 0:
			factor *= uint64(n)
		case digits+needed <= rowBits:
			all, digits = all.and(t.putInside(g.values, digits, needed)), digits+needed
			if g.hidden {
				t.hiddenDigits = digits
			}
		case g.hidden:
			return 0, all, false
		default:
			t.outer = append(t.outer, g.values)
		}
	}
	for ; digits < rowBits; digits++ {
		all = all.andNot(withDigit(digits))
	}
	slices.Reverse(t.outer)
	return factor, all, true
}

// putInside spells a group's values by some digits of a row, and returns where it has a possible one.
func (t *tabulator) putInside(values uint64, first, digits int) (some row) {
	t.inner |= values
	for v := range eachBit(values) {
		column, code := repeated(unlessZero(t.possible&(1<<v))), int(v)-bits.TrailingZeros64(values)
		for i := range digits {
			if code>>i&1 == 1 {
				column = column.and(withDigit(first + i))
			} else {
				column = column.andNot(withDigit(first + i))
			}
		}
		t.columns[v], some = column, some.or(column)
	}
	return some
}

func (t *tabulator) anyInner(values uint64) (some row) {
	for v := range eachBit(values & t.inner) {
		some = some.or(t.columns[v%maxSmallValues])
	}
	return some
}

// constrain applies what concerns one outer group at most, and keeps the other clauses for later.
func (t *tabulator) constrain(all row) row {
	for v := range eachBit(t.inner) {
		all = all.andNot(t.columns[v].and(t.anyInner(t.conflicts[v] & (1<<v - 1))))
	}
	for _, values := range t.outer {
		for v := range eachBit(values) {
			t.columns[v] = repeated(allOnes).andNot(t.anyInner(t.conflicts[v]))
		}
	}
	t.late = t.late[:0]
	for _, clause := range t.clauses {
		switch outer, inner := clause&^t.inner, t.anyInner(clause); {
		case outer == 0:
			all = all.and(inner)
		case outer&^t.firstGroup(outer) == 0:
			for v := range eachBit(t.firstGroup(outer) &^ outer) {
				t.columns[v] = t.columns[v].and(inner)
			}
		default:
			t.late = append(t.late, lateClause{outer, inner})
		}
	}
	return all
}

// takeClausesWithin removes and returns the late clauses whose outer groups all have their values.
func (t *tabulator) takeClausesWithin(given uint64) []lateClause {
	all, waiting := t.late, len(t.late)
	for i := waiting - 1; i >= 0; i-- {
		if all[i].outer&^given == 0 {
			waiting--
			all[i], all[waiting] = all[waiting], all[i]
		}
	}
	t.late = all[:waiting]
	return all[waiting:]
}

// extend gives one more group each of its values in every row, and returns the work.
func (t *tabulator) extend(values uint64, clauses []lateClause) (work int64) {
	room := len(t.rows) * bits.OnesCount64(values)
	next, n := slices.Grow(t.next[:0], room)[:room], 0
	for v := range eachBit(values) {
		first := n
		n += choosing(next[n:], t.rows, 1<<v, ^(t.conflicts[v] | values&^(1<<v)), t.columns[v])
		work += int64(4 + len(t.rows)*2/3)
		for i := range clauses {
			if c := &clauses[i]; c.outer>>v&1 == 0 {
				work += int64(4 + (n-first)*2/3)
				n = first + satisfying(next[first:n], c.outer, c.inner)
			}
		}
	}
	t.rows, t.next = next[:n], t.rows
	return work
}

// choosing writes the rows that allow a value, with what that leaves of them, and returns their number.
func choosing(chosen, rows []partial, value, compatible uint64, allowed row) (n int) {
	for i := range rows {
		possible, x := rows[i].possible, rows[i].and(allowed)
		chosen[n].possible, chosen[n].row = possible&compatible, x
		n += int(unlessZero(x.a|x.b|x.c|x.d) & unlessZero(possible&value) & 1)
	}
	return n
}

// satisfying narrows the rows to a clause, moves those that are not empty to the front, and returns their number.
func satisfying(rows []partial, outer uint64, inner row) (n int) {
	for i := range rows {
		possible := rows[i].possible
		x := rows[i].and(inner.or(repeated(unlessZero(possible & outer))))
		rows[n].possible, rows[n].row = possible, x
		n += int(unlessZero(x.a|x.b|x.c|x.d) & 1)
	}
	return n
}

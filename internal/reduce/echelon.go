package reduce

import (
	"math/bits"
	"slices"
)

// maxEchelonWork is about a minute of additions of words. Its rows fit in memory.
const maxEchelonWork = 1 << 34

// word is 64 columns of a row. Only words that are not zero are kept, so one
// form serves long sparse systems and dense ones.
type word struct {
	index int32
	bits  uint64
}

type row struct {
	words []word // ascending
	odd   bool
}

func (r row) first() int { return 64*int(r.words[0].index) + bits.TrailingZeros64(r.words[0].bits) }

func (r row) columns() (columns []int) {
	for _, w := range r.words {
		for rest := w.bits; rest != 0; rest &= rest - 1 {
			columns = append(columns, 64*int(w.index)+bits.TrailingZeros64(rest))
		}
	}
	return columns
}

// over returns the row as a parity, given the variable of each column.
func (r row) over(vars []Var) parity {
	p := parity{odd: r.odd}
	for _, column := range r.columns() {
		p.vars = append(p.vars, vars[column])
	}
	return p
}

// plus returns the sum of two rows, in the given room.
func (r row) plus(other row, room []word) row {
	a, b, sum := r.words, other.words, room[:0]
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].index == b[0].index:
			if bits := a[0].bits ^ b[0].bits; bits != 0 {
				sum = append(sum, word{a[0].index, bits})
			}
			a, b = a[1:], b[1:]
		case a[0].index < b[0].index:
			sum, a = append(sum, a[0]), a[1:]
		default:
			sum, b = append(sum, b[0]), b[1:]
		}
	}
	return row{append(append(sum, a...), b...), r.odd != other.odd}
}

// echelon is a system over GF(2) in which no two rows begin at the same column.
type echelon struct {
	rows          []row // by their first column
	contradictory bool
	work          int64
	spare         []word
}

func newEchelon(columns int) *echelon { return &echelon{rows: make([]row, columns)} }

// add puts in a parity whose variables have the given columns, from 1.
// It returns false if the work has grown too long.
func (m *echelon) add(p parity, places []int32) bool {
	columns := make([]int32, len(p.vars))
	for i, v := range p.vars {
		columns[i] = places[v] - 1
	}
	slices.Sort(columns)
	r := row{odd: p.odd}
	for _, column := range columns {
		if n := len(r.words); n == 0 || r.words[n-1].index != column/64 {
			r.words = append(r.words, word{index: column / 64})
		}
		r.words[len(r.words)-1].bits |= 1 << (column % 64)
	}
	for len(r.words) > 0 && m.rows[r.first()].words != nil {
		m.work += int64(len(r.words))
		r, m.spare = r.plus(m.rows[r.first()], m.spare), r.words
	}
	if len(r.words) > 0 {
		m.rows[r.first()] = row{slices.Clone(r.words), r.odd}
	} else if r.odd {
		m.contradictory = true
	}
	return m.work < maxEchelonWork
}

func (m *echelon) rankFrom(column int) (rank int) {
	for _, r := range m.rows[column:] {
		rank += min(len(r.words), 1)
	}
	return rank
}

// rowsFrom returns the rows that begin at a column or later, unless they have more
// than maxSize variables in all. If solved, no row has another's pivot, and any size will do.
func (m *echelon) rowsFrom(column int, vars []Var, solved bool, maxSize int) (parities []parity, fits bool) {
	for i := len(m.rows) - 1; i >= column; i-- {
		r := &m.rows[i]
		if r.words == nil {
			continue
		}
		for _, later := range r.columns()[1:] {
			if solved && m.rows[later].words != nil {
				*r = r.plus(m.rows[later], nil)
			}
		}
		p := r.over(vars)
		if maxSize -= len(p.vars); maxSize < 0 && !solved {
			return nil, false
		}
		parities = append(parities, p)
	}
	return parities, true
}

package cdcl

import (
	"math/bits"
	"slices"
)

// Parities are the rows of a matrix over GF(2), kept so that each row with an open
// variable has one, its pivot, that no other row has (Han and Jiang, 2012). Then
// all that follows from the rows together follows from one of them, and nothing
// needs to be undone on the way back.

type parities struct {
	guard  Lit
	vars   []Var   // of each column; one more column is the constant 1
	column []int32 // of each variable, or -1
	rows   []parityRow
	rowOf  []int32 // of each pivot

	open, truth []uint64
	head        int // the literals of the trail before it are in open and truth
	clause      []Lit
}

type parityRow struct {
	bits         []uint64 // an even number of these columns are true
	pivot, watch int32    // while both are open, the row forces nothing
}

// SetParities replaces the solver's parities, at level 0. While guard is true, an even
// number of each row's columns must be true: bit i stands for vars[i], and the bit
// after those for the constant true. What is learned from them has the guard's
// negation, so adding that as a clause retires them.
func (s *Solver) SetParities(guard Lit, vars []Var, rows [][]uint64) {
	n := int32(len(vars))
	p := &parities{guard: guard, vars: vars, column: slices.Repeat([]int32{-1}, s.NumVars()), rowOf: make([]int32, n),
		open: make([]uint64, n/64+1), truth: make([]uint64, n/64+1)}
	for i, v := range vars {
		p.column[v] = int32(i)
		p.open[i/64] |= 1 << (i % 64)
	}
	p.truth[n/64] |= 1 << (n % 64)
	for _, row := range rows {
		p.rows = append(p.rows, parityRow{slices.Clone(row), n, n})
	}
	s.parities = p
}

func has(set []uint64, i int32) bool { return set[uint32(i)/64]>>(uint32(i)%64)&1 == 1 }

func (p *parities) undo(trail []Lit, length int) {
	for ; p.head > length; p.head-- {
		if i := p.column[trail[p.head-1].Var()]; i >= 0 {
			p.open[i/64] |= 1 << (i % 64)
			p.truth[i/64] &^= 1 << (i % 64)
		}
	}
}

func (p *parities) catchUp(trail []Lit) {
	for _, l := range trail[p.head:] {
		if i := p.column[l.Var()]; i >= 0 {
			p.open[i/64] &^= 1 << (i % 64)
			p.truth[i/64] |= uint64(^l&1) << (i % 64)
		}
	}
	p.head = len(trail)
}

// propagateAll takes clauses and parities in turn, until neither forces a literal.
func (s *Solver) propagateAll() bool {
	for s.Propagate() {
		if s.parities == nil || s.values[s.parities.guard] != True {
			return true
		}
		if !s.propagateParities() {
			return false
		}
		if s.head == len(s.trail) {
			return true
		}
	}
	return false
}

func (s *Solver) propagateParities() bool {
	p := s.parities
	s.collectIfWasteful()
	p.catchUp(s.trail)
	for i := range p.rows {
		if row := &p.rows[i]; !has(p.open, row.pivot) {
			if column := p.firstOpen(row.bits, -1); column >= 0 {
				s.Visits += p.pivot(i, column)
			}
		}
	}
	s.Visits += int64(len(p.rows))
	for i := range p.rows {
		row := &p.rows[i]
		if !has(p.open, row.pivot) {
			if p.odd(row.bits) {
				p.clause = p.appendFalse(p.clause[:0], row.bits, -1)
				s.conflict = p.clause
				return false
			}
			continue
		}
		if row.watch != row.pivot && has(p.open, row.watch) && has(row.bits, row.watch) {
			continue
		}
		if column := p.firstOpen(row.bits, row.pivot); column >= 0 {
			row.watch = column
		} else {
			p.rowOf[row.pivot] = int32(i)
			s.assign(p.vars[row.pivot].Lit(p.odd(row.bits)), byParity)
		}
	}
	return true
}

// firstOpen returns an open column of a row, or -1.
func (p *parities) firstOpen(row []uint64, except int32) int32 {
	for word, x := range row {
		for x &= p.open[word]; x != 0; x &= x - 1 {
			if column := int32(64*word + bits.TrailingZeros64(x)); column != except {
				return column
			}
		}
	}
	return -1
}

// pivot clears a column from all rows but one, and returns the work.
func (p *parities) pivot(keeper int, column int32) int64 {
	source := p.rows[keeper].bits
	p.rows[keeper].pivot = column
	for i := range p.rows {
		if target := p.rows[i].bits[:len(source)]; i != keeper {
			mask := -(target[column/64] >> (column % 64) & 1)
			for word, x := range source {
				target[word] ^= x & mask
			}
		}
	}
	return int64(len(p.rows) * (2 + len(source)) / 8)
}

func (p *parities) odd(row []uint64) bool {
	var sum uint64
	for word, x := range row {
		sum ^= x & p.truth[word]
	}
	return bits.OnesCount64(sum)%2 == 1
}

// appendFalse appends the false literals of the guard and of a row's variables.
func (p *parities) appendFalse(clause []Lit, row []uint64, except int32) []Lit {
	for word, x := range row {
		for ; x != 0; x &= x - 1 {
			if i := int32(64*word + bits.TrailingZeros64(x)); i != except && int(i) < len(p.vars) {
				clause = append(clause, p.vars[i].Lit(!has(p.truth, i)))
			}
		}
	}
	return append(clause, p.guard.Not())
}

// explain returns the clause by which a row forced v. A row with no open variable does not change.
func (s *Solver) explain(v Var) reason {
	p := s.parities
	column, start := p.column[v], len(s.arena)
	r := s.store([]Lit{v.Lit(s.values[v.Lit(true)] == True)}, temporary)
	s.arena = p.appendFalse(s.arena, p.rows[p.rowOf[column]].bits, column)
	s.arena[r] = Lit(len(s.arena) - start - headerSize)
	s.wasted += len(s.arena) - start
	s.Visits += int64(s.arena[r] / 2)
	return r
}

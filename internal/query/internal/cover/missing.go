package cover

import "iter"

// gap is the combinations that begin with the same options and that some rows all lack.
type gap struct {
	prefix []option // all but the last
	lasts  set
	rows   int // how many were looked at
}

func (s *suite) newGap() gap { return gap{prefix: make([]option, s.strength-1), lasts: s.newSet()} }

func (g gap) with(last option) (c combination) {
	c[copy(c[:], g.prefix)] = last
	return c
}

// gaps yields, each once, the combinations of the given options that none of the rows has.
// It overwrites a gap with the next, and looks at the list of rows again whenever the first option changes.
func (s *suite) gaps(options set, rows *[]*row) iter.Seq[gap] {
	return func(yield func(gap) bool) {
		g := s.newGap()
		having := make([][]*row, s.strength) // the rows that have each beginning of the prefix
		having[0], g.rows = *rows, len(*rows)
		var words wordColumn
		var extend func(length int, first option) bool
		extend = func(length int, first option) bool {
			if length == len(g.prefix) {
				return !s.lacking(g.lasts, options, first, having[length]) || yield(g)
			}
			for o := range options.from(first) {
				if g.prefix[length] = o; length == 0 {
					having[1], g.rows = s.appendHavingIn(&words, having[1][:0], *rows, o), len(*rows)
				} else {
					having[length+1] = s.appendHaving(having[length+1][:0], having[length], o)
				}
				if length < 2 && s.ctx.Err() != nil || !extend(length+1, (o|1)+1) {
					return false
				}
			}
			return true
		}
		extend(0, 0)
	}
}

func (s *suite) appendHaving(kept, rows []*row, o option) []*row {
	s.steps += 3 * int64(len(rows)) // each is a branch that cannot be foreseen
	for _, r := range rows {
		if r.options.has(o) {
			kept = append(kept, r)
		}
	}
	return kept
}

// wordColumn is the same word of the options of each row. Options come in order, so
// 64 are looked up here for one visit to the rows, which are too many for the cache.
type wordColumn struct {
	index option
	words []uint64
}

// appendHavingIn is appendHaving for a list of rows that has only grown since the column was last used.
func (s *suite) appendHavingIn(column *wordColumn, kept, rows []*row, o option) []*row {
	if column.index != o/64 {
		column.index, column.words = o/64, column.words[:0]
	}
	for _, r := range rows[len(column.words):] {
		column.words = append(column.words, r.options[o/64])
	}
	s.steps += 3 * int64(len(rows))
	for i, word := range column.words {
		if word>>(o%64)&1 != 0 {
			kept = append(kept, rows[i])
		}
	}
	return kept
}

// lacking sets into to the options, from the first on, that none of the rows has, and reports whether there are any.
func (s *suite) lacking(into, options set, first option, rows []*row) bool {
	start := int(first / 64)
	clear(into[:start])
	var some uint64
	for i, mask := start, ^uint64(0)<<(first%64); i < len(into); i, mask = i+1, ^uint64(0) {
		word, used := options[i]&mask, 0
		for ; word != 0 && used < len(rows); used++ {
			word &^= rows[used].options[i]
		}
		into[i], some = word, some|word
		s.steps += 2 + int64(used)
	}
	return some != 0
}

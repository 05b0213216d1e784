package tables

import (
	"slices"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// sweep goes down the longest path with, for each state, the value of all that leads to it.
type sweep[V any] struct {
	*walk
	column *column[V]
}

func sweepDown[V any](w *walk, a algebra.Algebra[V]) (value V, err error) {
	s := sweep[V]{w, newColumn(a)}
	current, b, limit := w.start(), new(boundary), int32(len(w.order))
	for place := int32(0); place < limit; {
		w.held = s.column.bytes() * int64(current.len())
		if end, found := w.branchEnd(place, limit); found {
			current, err = s.join(place, end, current, b)
			place = end
		} else {
			current, err = s.step(place, current, b)
			place++
		}
		if err != nil {
			return value, err
		}
	}
	return s.column.all()[0], nil
}

func (s sweep[V]) step(place int32, from *table, b *boundary) (*table, error) {
	to, err := s.decide(place, from, b)
	if err == nil {
		end := int(place) + sumsWorthDigits
		unbranched := end <= len(s.order) && (s.ends == nil || slices.Max(s.ends[place:end]) == 0)
		s.column.decide(&s.stepper, s.Variables[s.order[place]], unbranched)
	}
	return to, err
}

func (s sweep[V]) join(place, end int32, from *table, b *boundary) (*table, error) {
	f, rest, err := s.branch(place, end, from, b)
	if err != nil {
		return nil, err
	}
	a, values, busy := s.column.algebra, s.column.all(), s.busy
	sides, err := evaluate(s.walk, f.side, a)
	if s.busy = busy; err == nil {
		s.column.gather(&s.stepper, func(origin uint32) V { return a.Mul(values[origin/2], sides[f.entries[origin]]) })
	}
	return rest, err
}

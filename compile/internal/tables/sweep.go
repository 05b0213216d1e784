package tables

import (
	"slices"
	"unsafe"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// sweep goes down the longest path with, for each state, the value of all that leads to it.
type sweep[V any] struct {
	*walk
	algebra       algebra.Algebra[V]
	values, spare []V
	counts        *[]algebra.Int // the values, if they are plain counts
	digits        *digits        // in place of the values, while there are only sums
}

func sweepDown[V any](w *walk, a algebra.Algebra[V]) (value V, err error) {
	s := &sweep[V]{walk: w, algebra: a, values: []V{a.Word(nil, nil)}}
	if _, plain := any(a).(algebra.Count); plain {
		s.counts, _ = any(&s.values).(*[]algebra.Int)
	}
	current, b, limit := w.start(), new(boundary), int32(len(w.order))
	for place := int32(0); place < limit && err == nil; {
		if end, found := w.branchEnd(place, limit); found {
			current, err = s.join(place, end, current, b)
			place = end
		} else {
			current, err = s.step(place, current, b)
			place++
		}
	}
	if err != nil {
		return value, err
	}
	s.leaveDigits()
	return s.values[0], nil
}

// valueBytes estimates the memory of a state's value.
func (s *sweep[V]) valueBytes() int {
	if s.digits != nil {
		return 8 * s.digits.width
	}
	size := int(unsafe.Sizeof(s.values[0]))
	if sized, ok := s.algebra.(interface{ Bytes(V) int }); ok {
		size += sized.Bytes(s.values[len(s.values)/2])
	}
	return size
}

func (s *sweep[V]) step(place int32, from *table, b *boundary) (*table, error) {
	s.held = int64(4 * s.valueBytes() * from.len())
	to, err := s.decide(place, from, b)
	if err != nil {
		return nil, err
	}
	fanIn := slices.MaxFunc(s.shards, func(a, b shard) int { return int(a.fanIn) - int(b.fanIn) }).fanIn
	if s.counts != nil && fanIn <= maxFanIn && (s.digits != nil || s.onlySumsAhead(place)) {
		if s.digits == nil {
			s.digits = newDigits(*s.counts)
		}
		s.digits.add(&s.stepper, to.len(), fanIn)
		return to, nil
	}
	s.leaveDigits()
	say := sayer(s.algebra, s.Variables[s.order[place]])
	s.gather(to, func(origin uint32) V { return say(origin, s.values[origin/2]) })
	return to, nil
}

// onlySumsAhead reports whether enough steps follow to pay for converting the counts.
func (s *sweep[V]) onlySumsAhead(place int32) bool {
	const steps = 8
	end := int(place) + steps
	return end <= len(s.order) && (s.ends == nil || slices.Max(s.ends[place:end]) == 0)
}

func (s *sweep[V]) leaveDigits() {
	if s.digits != nil {
		*s.counts, s.digits = s.digits.counts(), nil
	}
}

func (s *sweep[V]) join(place, end int32, from *table, b *boundary) (*table, error) {
	s.leaveDigits()
	s.held = int64(4 * s.valueBytes() * from.len())
	f, rest, err := s.branch(place, end, from, b)
	if err != nil {
		return nil, err
	}
	busy := s.busy
	sides, err := evaluate(s.walk, f.side, s.algebra)
	if s.busy = busy; err == nil {
		s.gather(rest, func(origin uint32) V { return s.algebra.Mul(s.values[origin/2], sides[f.entries[origin]]) })
	}
	return rest, err
}

// gather gives each state of the latest table the sum of what its arcs bring.
func (s *sweep[V]) gather(to *table, bring func(origin uint32) V) {
	next := huge.Resize(s.spare, to.len())
	s.inParallel(len(s.shards), func(i int, _ *crew) {
		sums := next[s.shards[i].first:][:0]
		for _, a := range s.shards[i].arcs {
			if value := bring(a.origin); int(a.target) == len(sums) {
				sums = append(sums, value)
			} else {
				sums[a.target] = s.algebra.Add(sums[a.target], value)
			}
		}
	})
	s.values, s.spare = next, s.values
}

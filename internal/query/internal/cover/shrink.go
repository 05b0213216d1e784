package cover

import (
	"slices"
)

const (
	// effort is the work that shrinking may take: a second or two. It is counted
	// and not timed, so that a seed gives the same cover on any machine.
	effort = 600_000_000
	// laps is how often each row is rebuilt in vain before shrinking ends.
	laps = 20
)

func (s *suite) work() int64 {
	const visit, propagation = 5, 25 // in steps
	return s.steps + visit*s.solver.Visits + propagation*s.solver.Propagations
}

// shrink gives up one row after another, for as long as the others can take in what it alone had.
//
// A rebuilt row keeps only the options of the combinations that no other row has. The rest
// change at random, which moves that burden among the rows, as in the post-optimisation of
// Nayeri, Colbourn and Konjevod (2013).
func (s *suite) shrink() {
	deadline := s.work() + effort
	burdens := map[*row]int{} // as last seen
	for complete := s.rows; len(s.rows) > max(1, s.pinned); complete = s.rows {
		s.publish(1)
		s.rows = slices.Clone(complete)
		victim := s.pinned
		for i := victim; i < len(s.rows); i++ {
			if burdens[s.rows[i]] <= burdens[s.rows[victim]] {
				victim = i
			}
		}
		given := s.rows[victim]
		s.rows = slices.Delete(s.rows, victim, victim+1)
		orphans, few := s.alone(given)
		for vain := 0; few && len(orphans) > 0 && vain < laps*(len(s.rows)-s.pinned) && s.work() < deadline && s.ctx.Err() == nil; vain++ {
			before := len(orphans)
			if orphans = s.rebuildOldest(orphans, burdens); len(orphans) < before {
				vain = 0
			}
		}
		if !few || len(orphans) > 0 || s.work() >= deadline || s.ctx.Err() != nil {
			s.rows = complete
			return
		}
	}
}

// alone returns the combinations that a row has and the suite's rows lack, if a batch holds them.
func (s *suite) alone(r *row) (combinations []combination, few bool) {
	for g := range s.gaps(r.options, &s.rows) {
		for last := range g.lasts.from(0) {
			combinations = append(combinations, g.with(last))
		}
		if len(combinations) > batch {
			return nil, false
		}
	}
	return combinations, true
}

// rebuildOldest returns the orphans that the new row does not take in.
func (s *suite) rebuildOldest(orphans []combination, burdens map[*row]int) []combination {
	old := s.rows[s.pinned]
	s.rows = slices.Delete(s.rows, s.pinned, s.pinned+1)
	needed, burden := s.newSet(), 0
	for g := range s.gaps(old.options, &s.rows) {
		for _, o := range g.prefix {
			needed.add(o)
		}
		needed.addAll(g.lasts)
		burden += g.lasts.size()
	}
	s.shuffle(orphans)
	r := s.pack(slices.Collect(needed.from(0)), orphans, old)
	delete(burdens, old)
	s.rows, burdens[r] = append(s.rows, r), burden
	return s.without(orphans, r)
}

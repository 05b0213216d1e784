package cdcl

// Propagate assigns every literal that a clause forces. It returns false at a conflict.
func (s *Solver) Propagate() bool {
	values := s.values
	for s.head < len(s.trail) {
		l := s.trail[s.head]
		s.head++
		s.Propagations++
		s.Visits += int64(1 + len(s.implied[l])/4 + len(s.watches[l]))
		for _, forced := range s.implied[l] {
			if value := values[forced]; value == Unassigned {
				s.assign(forced, binaryReason(l.Not()))
			} else if value == False {
				s.pair = [2]Lit{forced, l.Not()}
				s.conflict = s.pair[:]
				return false
			}
		}
		if len(s.watches[l]) > 0 && !s.visitWatches(l) {
			return false
		}
	}
	return true
}

// visitWatches moves each clause that watches the negation of l to another
// literal, or finds that it forces one.
func (s *Solver) visitWatches(l Lit) bool {
	values, arena, watches, falsified := s.values, s.arena, s.watches[l], l.Not()
	kept := 0
visiting:
	for i, w := range watches {
		if values[w.blocker] != True {
			start := int(w.clause) + headerSize
			clause := arena[start : start+int(arena[w.clause])]
			other := clause[1] ^ clause[0] ^ falsified
			if w.blocker = other; values[other] != True {
				clause[0] = other
				for k := 2; k < len(clause); k++ {
					if next := clause[k]; values[next] != False {
						clause[1], clause[k] = next, falsified
						s.watches[next.Not()] = append(s.watches[next.Not()], w)
						continue visiting
					}
				}
				if clause[1] = falsified; values[other] == False {
					s.conflict = clause
					s.watches[l] = watches[:kept+copy(watches[kept:], watches[i:])]
					s.bump(w.clause)
					return false
				}
				s.assign(other, w.clause)
			}
		}
		watches[kept] = w
		kept++
	}
	s.watches[l] = s.watches[l][:kept]
	return true
}

package cdcl

// Outcome is how a search ended.
type Outcome int8

// The outcomes.
const (
	Stopped Outcome = iota
	Satisfied
	Impossible
)

// Extend looks for values of the given variables that agree with the trail and
// the assumptions, and leaves them in Model. It asks stop after each conflict.
//
// The trail must be propagated, and is the same afterwards unless it was at
// level 0, where it may gain facts. After Impossible above level 0, the caller
// must backtrack.
func (s *Solver) Extend(vars []Var, assumptions []Lit, stop func() bool) Outcome {
	floor, length := s.Level(), len(s.trail)
	outcome := Impossible
	if !s.refuted && s.assignUnits() {
		for _, v := range vars {
			s.phases[v], s.targets[v] = s.model[v], Unassigned
		}
		s.targetLength, s.bestLength = 0, 0
		outcome = s.search(vars, assumptions, stop)
	}
	for _, v := range vars {
		s.places[v] = outside
		if outcome == Satisfied {
			s.model[v] = s.values[v.Lit(true)] == True
		}
	}
	s.heap = s.heap[:0]
	if s.Backtrack(floor); floor > 0 {
		s.shorten(length)
	}
	return outcome
}

func (s *Solver) assignUnits() bool {
	for _, l := range s.units {
		if s.values[l] == False {
			return false
		}
		if s.values[l] == Unassigned {
			s.assignUnit(l)
		}
	}
	return true
}

func (s *Solver) search(vars []Var, assumptions []Lit, stop func() bool) Outcome {
	floor, begun := s.Level(), s.Conflicts
	// Most of a counter's searches meet no conflict, so the heap waits for the first.
	unsorted := vars
	for !s.refuted {
		if !s.propagateAll() {
			if int(s.conflictLevel()) <= floor {
				s.Learn()
				return Impossible
			}
			s.noteTarget(floor)
			if s.backjump(s.FirstUIP(), true, floor); stop() {
				return s.settle(floor)
			}
			if unsorted != nil {
				unsorted = nil
				for _, v := range vars {
					s.insert(v)
				}
			}
			continue
		}
		switch i := s.Level() - floor; {
		case s.Conflicts > begun && s.ReductionDue():
			// Only a search of its own can go back to level 0, and only a long one gains from it.
			if floor == 0 && s.Conflicts-begun > shortSearch {
				s.inprocess(vars, stop)
			}
			s.Reduce(keepTiers)
		case s.Conflicts > begun && s.restartDue():
			s.restart(floor + len(assumptions))
		case i < len(assumptions):
			if !s.assume(assumptions[i]) {
				s.noteCore(assumptions[i])
				return Impossible
			}
		default:
			v, found := s.nextOpen(&unsorted)
			if !found {
				return Satisfied
			}
			s.Decide(v.Lit(s.wanted(v)))
		}
	}
	return Impossible
}

const shortSearch = 100 // conflicts

// inprocess spends a share of the work since its last call on better clauses and phases.
func (s *Solver) inprocess(vars []Var, stop func() bool) {
	s.Backtrack(0)
	if s.refuted = !s.assignUnits() || !s.Propagate(); s.refuted {
		return
	}
	s.vivify((s.Visits-s.inprocessed)/5, stop)
	if s.inprocessed = s.Visits; s.Conflicts >= s.nextRephase && !s.refuted {
		s.rephase(vars, stop)
	}
}

// settle leaves a search that was stopped with its floor propagated.
func (s *Solver) settle(floor int) Outcome {
	if s.Backtrack(floor); !s.Propagate() {
		s.Learn()
		return Impossible
	}
	return Stopped
}

// assume opens one level for l, an empty one if l is true already.
func (s *Solver) assume(l Lit) bool {
	if s.values[l] == Unassigned {
		s.Decide(l)
	} else {
		s.levels = append(s.levels, int32(len(s.trail)))
	}
	return s.values[l] == True
}

func (s *Solver) nextOpen(unsorted *[]Var) (Var, bool) {
	for i, v := range *unsorted {
		if s.values[v.Lit(true)] == Unassigned {
			*unsorted = (*unsorted)[i:]
			return v, true
		}
	}
	for len(s.heap) > 0 {
		if v := s.takeMostActive(); s.values[v.Lit(true)] == Unassigned {
			return v, true
		}
	}
	return 0, false
}

// AllVars returns the variables below n.
func AllVars(n int) []Var {
	vars := make([]Var, n)
	for v := range vars {
		vars[v] = Var(v)
	}
	return vars
}

package cdcl

import "math/bits"

// Outcome is how a search ended.
type Outcome int8

// The outcomes.
const (
	Stopped Outcome = iota
	Satisfied
	Impossible
)

// restartUnit times Luby's sequence is the number of conflicts between restarts.
const restartUnit = 100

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
			s.phases[v] = s.model[v]
		}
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
	floor := s.Level()
	// Most of a counter's searches meet no conflict, so the heap waits for the first.
	unsorted := vars
	restarts, restartAt := uint64(1), s.Conflicts+restartUnit
	for {
		if !s.Propagate() {
			if int(s.conflictLevel()) <= floor {
				s.Learn()
				return Impossible
			}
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
		if s.Conflicts >= restartAt {
			s.Restarts++
			restarts++
			restartAt = s.Conflicts + restartUnit*Luby(restarts)
			s.Backtrack(floor)
		}
		if s.ReductionDue() {
			s.Reduce(KeepActive)
		}
		if i := s.Level() - floor; i < len(assumptions) {
			if !s.assume(assumptions[i]) {
				return Impossible
			}
			continue
		}
		v, found := s.nextOpen(&unsorted)
		if !found {
			return Satisfied
		}
		s.Decide(v.Lit(s.phases[v]))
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

// Luby returns the i-th number of 1 1 2 1 1 2 4 ..., counting from 1.
func Luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

// AllVars returns the variables below n.
func AllVars(n int) []Var {
	vars := make([]Var, n)
	for v := range vars {
		vars[v] = Var(v)
	}
	return vars
}

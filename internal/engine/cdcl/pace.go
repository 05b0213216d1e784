package cdcl

import "math/bits"

// The search alternates between two modes, as Oh (2015) proposed. Focused, it
// restarts whenever its clauses get worse than usual, which suits refutations.
// Stable, it seldom restarts and steers for its longest trail, which suits models.

const (
	firstSwitch   = 1000 // conflicts; later modes last by work
	stableRestart = 1024 // conflicts, times Luby's sequence
)

type pace struct {
	stable     bool
	switches   int64
	nextSwitch int64
	modeLength int64 // the work of the first mode

	recentGlue, usualGlue float64
	lastRestart           int64
	stableRestarts        uint64
	inprocessed           int64 // the work at the last inprocessing
}

func (s *Solver) noteGlue(glue int) {
	s.recentGlue += (float64(glue) - s.recentGlue) / float64(min(s.Conflicts, 32))
	s.usualGlue += (float64(glue) - s.usualGlue) / float64(min(s.Conflicts, 1<<14))
}

func (s *Solver) switchDue() bool {
	if s.switches == 0 {
		return s.Conflicts >= s.nextSwitch
	}
	return s.Visits >= s.nextSwitch
}

func (s *Solver) restartDue() bool {
	since := s.Conflicts - s.lastRestart
	if s.stable {
		return since >= stableRestart*Luby(s.stableRestarts+1) || s.switchDue()
	}
	return since >= 4 && s.recentGlue > 1.1*s.usualGlue || s.switchDue()
}

// restart goes back to a level, but keeps the decisions that would be taken again.
func (s *Solver) restart(level int) {
	s.Restarts++
	if s.lastRestart = s.Conflicts; s.stable {
		s.stableRestarts++
	}
	if s.switchDue() {
		if s.switches == 0 {
			s.modeLength = s.Visits
		}
		s.switches++
		pair := s.switches/2 + 1
		s.stable, s.stableRestarts, s.nextSwitch = !s.stable, 0, s.Visits+pair*pair*s.modeLength
	}
	for len(s.heap) > 0 && s.values[s.heap[0].Lit(true)] != Unassigned {
		s.takeMostActive()
	}
	for len(s.heap) > 0 && level < s.Level() && s.activity[s.Decision(level+1).Var()] > s.activity[s.heap[0]] {
		level++
	}
	s.Backtrack(level)
}

// Luby returns the i-th number of 1 1 2 1 1 2 4 ..., counting from 1.
func Luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

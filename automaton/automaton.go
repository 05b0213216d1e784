// Package automaton builds the Boolean automaton of a formula (Fernández
// Arias, 2007). It reads one bit for each occurrence, as if all were different
// variables, and accepts the words that make the formula true.
//
// Most states only wait: the bits that they read cannot matter, because a gate
// is already decided. So a state is a level and a Target, the next occurrence
// that does matter, and two jumps for each target describe the whole automaton
// in linear memory, though its states can be quadratic in number.
package automaton

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/order"
)

// Stage is a step in the construction.
type Stage string

// The stages. All accept the same words.
const (
	Plain    Stage = "plain"    // each decided gate waits along a path of its own
	Extended Stage = "extended" // paths that wait for the same thing are one
	Pruned   Stage = "pruned"   // extended, less the states that cannot accept
)

// Target is what a state waits for: an occurrence, with what to do after it.
type Target int32

// The targets that wait for the end of the word.
const (
	Reject Target = iota
	Accept
)

// State is a state after reading Level bits.
type State struct {
	Level  int
	Target Target
}

// target is what the automaton knows of a Target. Its jumps lead to lower ones.
type target struct {
	level int32
	relay bool      // plain only: on reaching the level it becomes jumps[0] without reading
	jumps [2]Target // on 0 and on 1
}

// Automaton is a deterministic automaton whose states lie in levels.
type Automaton struct {
	vars    *formula.Vars
	order   *order.Order
	stage   Stage
	targets []target
	start   Target
}

// Order returns the occurrences that the automaton reads.
func (a *Automaton) Order() *order.Order { return a.order }

// Vars returns the formula's variables.
func (a *Automaton) Vars() *formula.Vars { return a.vars }

// Stage returns the stage that the automaton was built to.
func (a *Automaton) Stage() Stage { return a.stage }

// NumTargets returns the number of targets, which are numbered from 0.
func (a *Automaton) NumTargets() int { return len(a.targets) }

// Awaits returns the level at which states with target t stop waiting.
func (a *Automaton) Awaits(t Target) int { return int(a.targets[t].level) }

// Jump returns the target after t's occurrence has had the given value.
func (a *Automaton) Jump(t Target, bit bool) Target {
	if bit {
		return a.targets[t].jumps[1]
	}
	return a.targets[t].jumps[0]
}

// Start returns the first state. A pruned automaton that accepts nothing has none.
func (a *Automaton) Start() (State, bool) { return a.arrive(0, a.start) }

// Next returns the state after reading a bit, or false if there is no such move.
func (a *Automaton) Next(s State, bit bool) (State, bool) {
	if s.Level == a.order.Len() {
		return State{}, false
	}
	if s.Level == a.Awaits(s.Target) {
		s.Target = a.Jump(s.Target, bit)
	}
	return a.arrive(s.Level+1, s.Target)
}

func (a *Automaton) arrive(level int, t Target) (State, bool) {
	for a.targets[t].relay && a.Awaits(t) == level {
		t = a.targets[t].jumps[0]
	}
	return State{level, t}, t != Reject || a.stage != Pruned
}

// Accepting reports whether s is the accepting state.
func (a *Automaton) Accepting(s State) bool { return s == State{a.order.Len(), Accept} }

// Accepts runs the automaton on a word.
func (a *Automaton) Accepts(word []bool) bool {
	s, ok := a.Start()
	for i := 0; ok && i < len(word); i++ {
		s, ok = a.Next(s, word[i])
	}
	return ok && a.Accepting(s)
}

// eachSpan visits every reachable target with the levels that it has states at.
func (a *Automaton) eachSpan(visit func(t Target, first, last int)) {
	unreached := int32(a.order.Len() + 1)
	firsts := slices.Repeat([]int32{unreached}, len(a.targets))
	firsts[a.start] = 0
	for i, t := range slices.Backward(a.targets) {
		if firsts[i] == unreached || Target(i) == Reject && a.stage == Pruned {
			continue
		}
		last := t.level
		if t.relay {
			last--
		}
		visit(Target(i), int(firsts[i]), int(last))
		if Target(i) > Accept {
			for _, next := range t.jumps {
				firsts[next] = min(firsts[next], last+1)
			}
		}
	}
}

// NumStates counts the states without listing them.
func (a *Automaton) NumStates() (count int64) {
	a.eachSpan(func(_ Target, first, last int) { count += int64(last - first + 1) })
	return count
}

// States lists the states level by level. There can be very many: see NumStates.
func (a *Automaton) States() []State {
	var states []State
	a.eachSpan(func(t Target, first, last int) {
		for level := first; level <= last; level++ {
			states = append(states, State{level, t})
		}
	})
	slices.SortFunc(states, func(x, y State) int { return cmp.Or(x.Level-y.Level, int(y.Target-x.Target)) })
	return states
}

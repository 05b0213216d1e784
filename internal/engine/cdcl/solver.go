// Package cdcl is the core of conflict-driven clause learning: a trail of
// assignments, propagation by two watched literals, and learning from conflicts.
// The solvers of package sat and the model counter all drive it.
package cdcl

import (
	"bufio"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

type (
	// Lit is a literal.
	Lit = formula.Lit
	// Var is a variable.
	Var = formula.Var
)

// Value is the truth value of a literal.
type Value int8

// The values. Negation changes the sign.
const (
	False Value = iota - 1
	Unassigned
	True
)

// Stats counts a solver's work.
type Stats struct {
	Decisions, Propagations, Conflicts, Restarts int64
	Visits                                       int64 // of watches: a measure of time that repeats exactly
}

// Cost returns the work in nanoseconds, as package race counts it.
func (s *Stats) Cost() float64 {
	const visitCost, propagationCost, conflictCost = 12, 30, 3000
	return float64(visitCost*s.Visits + propagationCost*s.Propagations + conflictCost*s.Conflicts)
}

// cause is why a variable has its value.
type cause struct {
	level  int32
	reason reason
}

// Solver holds clauses and a partial assignment.
type Solver struct {
	Stats
	refuted bool // the clauses have no model

	values []Value // of each literal
	causes []cause
	trail  []Lit
	levels []int32 // where each decision stands on the trail
	head   int     // the literals before it are propagated

	clauses
	conflict []Lit // all false
	pair     [2]Lit
	units    []Lit // learned while the solver could not go back to level 0

	analysis
	order
	pace
	phasing
	model    []bool
	parities *parities     // may be nil
	proof    *bufio.Writer // may be nil
	core     *[]Lit        // where Blame wants its answer; nil in other searches
}

// New returns a solver with no clauses.
func New(numVars int) *Solver {
	s := &Solver{}
	s.arena = make([]Lit, 1) // no clause is at 0, which is noReason
	s.bumpVar, s.bumpClause, s.interval, s.nextReduction = 1, 1, defaultInterval, defaultInterval
	s.nextRephase, s.nextSwitch = rephaseInterval, firstSwitch
	s.Grow(numVars)
	return s
}

// Grow makes room for variables below numVars.
func (s *Solver) Grow(numVars int) {
	if numVars <= s.NumVars() {
		return
	}
	s.values, s.implied, s.watches = grown(s.values, 2*numVars), grown(s.implied, 2*numVars), grown(s.watches, 2*numVars)
	s.causes, s.phases, s.model = grown(s.causes, numVars), grown(s.phases, numVars), grown(s.model, numVars)
	s.targets = grown(s.targets, numVars)
	s.marks, s.activity, s.places = grown(s.marks, numVars), grown(s.activity, numVars), grown(s.places, numVars)
}

func grown[T any](list []T, length int) []T { return append(list, make([]T, length-len(list))...) }

// NumVars returns the number of variables.
func (s *Solver) NumVars() int { return len(s.causes) }

// Refuted reports whether the clauses are known to have no model.
func (s *Solver) Refuted() bool { return s.refuted }

// Values returns the value of each literal. It stays current until Grow.
func (s *Solver) Values() []Value { return s.values }

// Value returns the value of l.
func (s *Solver) Value(l Lit) Value { return s.values[l] }

// Trail returns the true literals in the order of their assignment.
func (s *Solver) Trail() []Lit { return s.trail }

// Level returns the number of decisions.
func (s *Solver) Level() int { return len(s.levels) }

// LevelOf returns the level at which v was assigned.
func (s *Solver) LevelOf(v Var) int { return int(s.causes[v].level) }

// Decision returns the literal that opened a level, counted from 1.
func (s *Solver) Decision(level int) Lit { return s.trail[s.levels[level-1]] }

// Model returns each variable's value in the last search that assigned it.
// The caller may change it; a search starts from these values.
func (s *Solver) Model() []bool { return s.model }

// Phase returns the value that v had last.
func (s *Solver) Phase(v Var) bool { return s.phases[v] }

// Add adds a clause at level 0, and returns its handle for Remove.
func (s *Solver) Add(clause ...Lit) Handle {
	s.learned = append(s.learned[:0], clause...)
	sorted, ok := normal.Clause(s.learned)
	if !ok || slices.ContainsFunc(sorted, func(l Lit) bool { return s.values[l] == True }) {
		return Handle{}
	}
	open := slices.DeleteFunc(sorted, func(l Lit) bool { return s.values[l] == False })
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(open[0], noReason)
		s.refuted = s.refuted || !s.Propagate()
	default:
		return Handle{s.attach(open, 0), open[0]}
	}
	return Handle{}
}

// Decide opens a level with l, which must be unassigned.
func (s *Solver) Decide(l Lit) {
	s.Decisions++
	s.levels = append(s.levels, int32(len(s.trail)))
	s.assign(l, noReason)
}

// Imply makes clause[0] true because the other literals are false, without
// keeping the clause. If clause[0] is false it notes the conflict and returns false.
func (s *Solver) Imply(clause ...Lit) bool {
	switch l := clause[0]; {
	case s.values[l] == True:
	case s.values[l] == False:
		s.conflict = slices.Clone(clause)
		return false
	case len(clause) == 1:
		s.assign(l, noReason)
	case len(clause) == 2:
		s.assign(l, binaryReason(clause[1]))
	default:
		s.assign(l, s.storeUnwatched(clause, temporary))
	}
	return true
}

func (s *Solver) assign(l Lit, why reason) {
	s.values[l], s.values[l.Not()] = True, False
	s.causes[l.Var()] = cause{int32(len(s.levels)), why}
	s.trail = append(s.trail, l)
}

// Backtrack undoes the levels above the given one.
func (s *Solver) Backtrack(level int) {
	if level < len(s.levels) {
		s.shorten(int(s.levels[level]))
		s.levels = s.levels[:level]
	}
}

func (s *Solver) shorten(length int) {
	if s.parities != nil {
		s.parities.undo(s.trail, length)
	}
	for _, l := range s.trail[length:] {
		s.values[l], s.values[l.Not()] = Unassigned, Unassigned
		s.phases[l.Var()] = !l.Negated()
		if s.places[l.Var()] == taken {
			s.insert(l.Var())
		}
	}
	s.trail, s.head = s.trail[:length], min(s.head, length)
}

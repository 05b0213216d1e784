package cover

import (
	"math"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

const (
	unlimited = math.MaxInt64
	// patience is the conflicts that a row may take before it asks for less.
	patience = 1000
)

// solve looks for a model with the given literals.
func (s *suite) solve(literals []formula.Lit, conflicts int64) bool {
	s.solver.Backtrack(0)
	before := s.solver.Conflicts
	stop := func() bool { return s.solver.Conflicts-before > conflicts || s.ctx.Err() != nil }
	return s.solver.Extend(s.all, literals, stop) == cdcl.Satisfied
}

func (s *suite) lastModel() *row {
	values := s.solver.Model()
	r := &row{s.newSet(), setOf(len(s.shown))}
	for place, v := range s.shown {
		if values[v] {
			r.values.add(int32(place))
		}
	}
	for i, v := range s.columns {
		r.options.add(option(formula.Var(i).Lit(values[v])))
	}
	return r
}

// decide adds a literal to the solver's decisions, unless propagation refutes it.
func (s *suite) decide(l formula.Lit) bool {
	if value := s.solver.Value(l); value != cdcl.Unassigned {
		return value == cdcl.True
	}
	if s.solver.Decide(l); !s.solver.Propagate() {
		s.solver.Backtrack(s.solver.Level() - 1)
		return false
	}
	return true
}

// try decides all of the options or none.
func (s *suite) try(options ...option) bool {
	s.steps++
	for _, o := range options {
		if s.solver.Value(s.literal(o)) == cdcl.False {
			return false
		}
	}
	level := s.solver.Level()
	for _, o := range options {
		if !s.decide(s.literal(o)) {
			s.solver.Backtrack(level)
			return false
		}
	}
	return true
}

// pack returns a row that has the required options, as many of the wanted combinations
// as fit in their order, and random values for the rest. Propagation may let through
// more than any model has. Then it packs again, with what the solver has learned and
// with ever fewer decisions. If that fails it returns the fallback, which has the required or is nil.
func (s *suite) pack(required []option, wanted []combination, fallback *row) *row {
	for attempt, room := 0, math.MaxInt; room > 0 && s.ctx.Err() == nil; attempt++ {
		s.solver.Backtrack(0)
		if !s.try(required...) {
			break
		}
		floor := s.solver.Level()
		for i := 0; i < len(wanted) && s.solver.Level()-floor < room; i++ {
			s.try(wanted[i][:s.strength]...)
		}
		for _, column := range s.random.Perm(len(s.columns)) {
			if o := option(2*column + s.random.IntN(2)); s.solver.Level()-floor < room && !s.try(o) {
				s.try(o ^ 1)
			}
		}
		decisions := s.literals(required)
		for level := floor; level < s.solver.Level(); level++ {
			decisions = append(decisions, s.solver.Decision(level+1))
		}
		if s.tookModel() || s.solve(decisions, patience) {
			return s.lastModel()
		}
		const fullAttempts = 3
		if attempt+1 >= fullAttempts {
			room = min(room, len(decisions)-len(required)) / 2
		}
	}
	return fallback
}

// tookModel notes the solver's values as a model if propagation has given all, as it mostly has.
func (s *suite) tookModel() bool {
	if len(s.solver.Trail()) < len(s.all) {
		return false
	}
	model := s.solver.Model()
	for _, l := range s.solver.Trail() {
		model[l.Var()] = !l.Negated()
	}
	return true
}

func (s *suite) literals(options []option) []formula.Lit {
	literals := make([]formula.Lit, len(options))
	for i, o := range options {
		literals[i] = s.literal(o)
	}
	return literals
}

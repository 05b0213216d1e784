package sat

import (
	"context"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// Incremental is a clause-learning solver that keeps what it learns from one
// question to the next. Variables come into being as literals name them.
type Incremental struct{ core *cdcl.Solver }

// NewIncremental returns a solver with no clauses.
func NewIncremental() *Incremental { return &Incremental{cdcl.New(0)} }

func (s *Incremental) makeRoom(literals []formula.Lit) {
	for _, l := range literals {
		s.core.Grow(int(l.Var()) + 1)
	}
}

// Add adds a clause for good.
func (s *Incremental) Add(clause ...formula.Lit) {
	s.makeRoom(clause)
	s.core.Add(clause...)
}

// Solve looks for a model that has the assumed literals. It answers Unknown
// when ctx ends, or after maxConflicts more conflicts unless that is 0.
func (s *Incremental) Solve(ctx context.Context, maxConflicts int64, assumptions ...formula.Lit) Status {
	s.makeRoom(assumptions)
	before := s.core.Conflicts
	stop := func() bool { return atLimit(ctx, s.core.Conflicts-before, maxConflicts) }
	switch s.core.Extend(cdcl.AllVars(s.core.NumVars()), assumptions, stop) {
	case cdcl.Satisfied:
		return Satisfiable
	case cdcl.Impossible:
		return Unsatisfiable
	default:
		return Unknown
	}
}

// Value returns v's value in the last model found.
func (s *Incremental) Value(v formula.Var) bool {
	return int(v) < s.core.NumVars() && s.core.Model()[v]
}

// Stats returns the work done so far.
func (s *Incremental) Stats() Stats { return statsOf(s.core) }

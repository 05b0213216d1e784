package rules

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Notes are what a stored grammar keeps of its question, beside its words and their variables.
type Notes struct {
	// Assumed are literals that every word has because they were assumed. Cut sets,
	// importance and validity tell those from what the formula itself demands.
	Assumed []formula.Lit
	// Factors are the variables that stand for frequencies of sequences, and not for events.
	Factors []formula.Var
	// Imaginary is nil unless the weights are complex. The variables then have only their real parts.
	Imaginary map[formula.Lit]*big.Rat
}

// Notes returns those of the set.
func (s *Set) Notes() Notes { return s.notes }

// WithNotes returns the same rules with other notes.
func (s *Set) WithNotes(notes Notes) *Set {
	changed := *s
	changed.notes = notes
	return &changed
}

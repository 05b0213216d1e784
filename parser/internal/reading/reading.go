// Package reading holds what every format's reader is given and returns.
package reading

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
)

// Options are the user's choices that concern a reader.
type Options struct {
	Signal      string   // the gate to take as the formula
	MissionTime *float64 // in hours; nil for the default
	FormatGiven bool     // by the user, and not told from the content
	detail.Options
}

// Result is what a reader found. Most fields are those of parser.Document.
type Result struct {
	Formula    *formula.Formula
	Outputs    []Output
	Conjecture bool
	Warnings   []*source.Error
	Places     []int32                // the offset of each occurrence; nil where gates are shared
	IsGate     func(name string) bool // nil where gates have no names
	// Weighed is Document.Weighed, for a table that has this result's names. It is nil if no weight is missing.
	Weighed func(*formula.Vars) (*formula.Vars, error)

	// Constraints have Formula as their conjunction. A reader may leave them out, and does unless the options ask.
	Constraints []Constraint
	Features    []*detail.Feature
	FaultTree   *detail.FaultTree
	Imaginary   map[formula.Lit]*big.Rat
}

// Constraint is a detail.Constraint whose line is not yet known.
type Constraint struct {
	Root   formula.Ref
	At     source.Place
	Text   string
	InTree bool
}

// Written returns the constraint that a file spells between two offsets.
func Written(root formula.Ref, file *source.File, start, end int) Constraint {
	return Constraint{Root: root, At: file.At(start), Text: file.Text[start:end]}
}

// Output is a named part of a result.
type Output struct {
	Name    string
	Formula *formula.Formula
}

// Warn notes an oddity that does not stop the reading.
func (r *Result) Warn(warning *source.Error) { r.Warnings = append(r.Warnings, warning) }

// Package detail holds what a reader knows of an input beyond its formula. It
// passes through parser.Options.Detail and parser.Document.Detail, and being
// internal it may change from release to release.
package detail

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Options are the choices about reading that package parser does not export.
type Options struct {
	// Constraints asks for Document.Constraints, which a count has no use for.
	Constraints bool
	// Complex accepts complex weights, for a caller that looks at Document.Imaginary.
	Complex   bool
	FaultTree FaultTreeOptions
}

// Document is what an input holds beside its formula.
type Document struct {
	// Constraints are in the order of their files and lines, and their conjunction
	// is the formula. An input that is no list of rules gives one for each output,
	// or else one for all of it.
	Constraints []Constraint
	// Features are those of all feature models, each after its parent.
	Features []*Feature
	// FaultTree is nil unless the input has one. It keeps its own numbers for variables
	// when it is joined with other files, so it must go by their names.
	FaultTree *FaultTree
	// Imaginary is nil unless the weights are complex. The variables then have only their real parts.
	Imaginary map[formula.Lit]*big.Rat
}

// Constraint is one thing that an input demands.
type Constraint struct {
	// Root is a part of the document's formula, for Formula.WithRoot.
	Root formula.Ref
	Place
	// InTree marks a relation of a feature tree, whose Text is a sentence of ours. It also marks each comparison
	// in a model with Integers, which may only seem to follow from the tree: the tree has their values from it.
	InTree bool
}

// Place shows a constraint to its author.
type Place struct {
	File string
	Line int    // from 1, or 0 for the whole file
	Text string // on one line
}

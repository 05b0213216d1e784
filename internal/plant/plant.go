// Package plant holds what an Open-PSA model says beyond its formula: the expressions
// behind the probabilities, the sequences of its event trees, and how it is drawn.
package plant

import (
	"github.com/cfsat/cfsat/internal/plant/eventtree"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/source"
)

// Options are the choices about reading a model.
type Options struct {
	// Set gives house events other values than the model does.
	Set map[string]bool
	// Sequences makes the outputs those of the event trees, and not the top gates.
	Sequences bool
	// Undecided is for a caller that may yet ask for the sequences. That the top gates leave out
	// the event trees is then said in Model.LeftOut, and not by a warning or an error.
	Undecided bool
}

// Model goes by the names of variables, since joining it with other files changes their numbers.
type Model struct {
	Files         []*source.File  // the given and the included ones
	Hours         float64         // of the mission
	Set           map[string]bool // as the options have it
	HasEventTrees bool
	// LeftOut is the warning that Options.Undecided has held back, or nil.
	// If NoTopGate is set it is an error, and the document's formula means nothing.
	LeftOut   *source.Error
	NoTopGate bool

	// Weights has each variable's probability, or the factor that it stands for.
	Weights map[string]*stochastic.Expr
	Factors map[string]bool // the variables that stand for factors
	// Labels has the descriptions of events, of initiating events and of sequences.
	Labels map[string]string
	// Conditions is eventtree.Outcome.Conditions.
	Conditions map[stochastic.Variation]source.Place

	// Sums are the sequences and the consequences, if the options ask for them.
	// The document has an output for each of their terms, in order.
	Sums []eventtree.Sum
	// Tree returns an output as its author wrote it. It is nil with Sums.
	Tree func(output int) *Node
}

// Package eventtree walks the event trees of the Open-PSA standard, and turns each
// sequence into formulas over the basic events.
//
// An event tree is a small program. A walk follows every path through it, and the
// instructions on the way collect formulas and factors, or change what later ones mean.
package eventtree

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/source"
)

// Layer is what the instructions of event trees refer to.
type Layer struct {
	// Gates has the fault trees, in which each Formula is a part.
	Gates *formula.Formula
	// Probabilities has that of each variable.
	Probabilities []*stochastic.Expr
	// Tests says what some leaves of expressions stand for.
	Tests map[*stochastic.Expr]Test
	// SetEvents are the targets of all SetEvent instructions, and SetsValues says that there is a SetValue.
	SetEvents  []*Formula
	SetsValues bool
}

// Formula is a part of Layer.Gates.
type Formula struct{ Ref formula.Ref }

// Test asks whether a path has an initiating event, or a functional event in some state.
type Test struct {
	Initiating   bool
	Event, State string
}

// Initiator is an initiating event.
type Initiator struct {
	Name   string
	Groups []string // that it is in
	At     source.Place
	// After, if set, has the sequences whose paths go on here.
	After *Consequence
	// Start collects the event's frequency or formula.
	Start Block
	Tree  *Branch // nil if it has none
}

// Consequence is a named set of sequences: one of the standard's consequences, or a group of them.
type Consequence struct {
	Name, Label string
	Ends        []End
}

// End is a sequence of one initiating event.
type End struct {
	Initiator *Initiator
	Sequence  string
}

// Branch is some instructions, and then one of three ways on.
type Branch struct {
	Instructions Block
	Fork         *Fork
	Next         *Branch
	Sequence     *Sequence
	At           source.Place
}

// Fork has a branch for each state of a functional event.
type Fork struct {
	Event    string
	States   []string
	Branches []*Branch
}

// Sequence is an end state.
type Sequence struct {
	Name, Label  string
	Instructions Block
}

// Instruction is one of the types below.
type Instruction interface {
	run(w *walker, p *path) error
}

// Block is instructions that run in turn.
type Block []Instruction

// If runs one of two blocks.
type If struct {
	Condition  *stochastic.Expr
	Then, Else Block
	At         source.Place
}

// Link goes on in another tree, so that the sequence that has it is no end.
type Link struct {
	Tree *Branch
	At   source.Place
}

// CollectFormula requires a formula to hold on the path.
type CollectFormula struct{ Formula *Formula }

// CollectExpression multiplies the path's value.
type CollectExpression struct {
	Factor *stochastic.Expr
	At     source.Place
}

// Direction says whether a setting holds for what is collected after it, before it, or both.
type Direction struct{ Forward, Backward bool }

// SetEvent replaces a gate or a house event, which must be a gate of its own in Layer.Gates.
type SetEvent struct {
	Target, Value *Formula
	Direction
}

// SetValue replaces a parameter, or the probability of a basic event.
type SetValue struct {
	Target, Value *stochastic.Expr
	Direction
}

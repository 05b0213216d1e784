package structure

import (
	"slices"

	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Variable says what a variable means for the answer.
type Variable = simplify.Meaning

// Words returns the values of a variable's two literals, by their sign.
func Words[V any](a algebra.Algebra[V], v Variable) [2]V {
	negated := make([]Lit, len(v.Speaks))
	for i, l := range v.Speaks {
		negated[i] = l.Not()
	}
	return [2]V{a.Word(v.Speaks, nil), a.Word(negated, nil)}
}

// Input is a formula with the meaning of its variables, as the engines take it.
type Input struct {
	*formula.Formula
	Variables []Variable
}

// NewInput returns a part as an input. The variables whose values weigh alike are
// silent in it, so the part's value is the input's times the word of spoken.
func NewInput(part rewrite.Part, indifferent func(Var) bool) (in Input, spoken []Lit) {
	in = Input{part.Formula, make([]Variable, len(part.Outer))}
	literals := make([]Lit, len(part.Outer))
	for v, outer := range part.Outer {
		switch literals[v] = outer.Lit(true); {
		case !part.Vars().IsShown(Var(v)):
			in.Variables[v].Hidden = true
		case indifferent(outer):
			spoken = append(spoken, literals[v])
		default:
			in.Variables[v].Speaks = literals[v : v+1 : v+1]
		}
	}
	return in, spoken
}

// Projected reports whether some variable is hidden.
func (in Input) Projected() bool {
	return slices.ContainsFunc(in.Variables, func(v Variable) bool { return v.Hidden })
}

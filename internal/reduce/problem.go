package reduce

import (
	"slices"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Variable says what a question needs of a variable. It is hidden, required or optional.
type Variable struct {
	Literals []Lit // the user's literals that a word has when the variable is true
	MayOmit  bool  // all words may leave them out, if the literals that stay define them
	Hidden   bool  // models that differ only in hidden variables are one

	// Only clauses have these.
	Sample  bool // its value in one model
	gone    bool
	defined bool // by the variables that are not hidden, so it may be hidden or optional
	Origin  Var  // its number in the problem
}

// Required reports whether the answer depends on the variable's value.
func (v Variable) Required() bool { return len(v.Literals) > 0 && !v.MayOmit }

// Optional reports whether the variable tells models apart, but the answer does not
// depend on its value. Every variable of a plain count is optional.
func (v Variable) Optional() bool { return !v.Hidden && !v.Required() }

// mayDefine reports whether a definition that lets another variable go may read v.
// What the words still spell must tell the models apart.
func (v Variable) mayDefine(other Variable) bool {
	return other.Hidden || !v.Hidden && (len(v.Literals) > 0 || len(other.Literals) == 0)
}

// Words returns the values of a variable's two literals, by their sign.
func Words[V any](a algebra.Algebra[V], v Variable) [2]V {
	negated := make([]Lit, len(v.Literals))
	for i, l := range v.Literals {
		negated[i] = l.Not()
	}
	return [2]V{a.Word(v.Literals, nil), a.Word(negated, nil)}
}

// Problem is a folded, flat formula with what a question needs of its variables.
// An engine gives its value, which is still to be multiplied by the word of Fixed.
type Problem struct {
	*formula.Formula
	Variables []Variable
	Fixed     []Lit // the user's literals that every word has

	// Engines that run at once ask for these.
	recovering sync.Once
	structure  *Structure
	encoding   sync.Mutex
	clauses    *Clauses
}

// NewProblem returns a part as it is. The fixed word has a literal of each indifferent variable.
func NewProblem(part rewrite.Part, q Question) *Problem {
	p := &Problem{Formula: part.Formula, Variables: make([]Variable, len(part.Outer))}
	literals := make([]Lit, len(part.Outer))
	for v, outer := range part.Outer {
		switch literals[v] = outer.Lit(true); {
		case !part.Vars().IsShown(Var(v)):
			p.Variables[v].Hidden = true
		case q.isIndifferent(outer):
			p.Fixed = append(p.Fixed, literals[v])
		default:
			p.Variables[v] = Variable{Literals: literals[v : v+1 : v+1], MayOmit: q.isOptional(outer)}
		}
	}
	return p
}

// ProblemOf returns the conjunction of some subformulas of a builder.
func ProblemOf(b *formula.Builder, conjuncts []Ref, variables []Variable) *Problem {
	return &Problem{Formula: b.Build(formula.Numbered(len(variables)), b.And(conjuncts...)), Variables: variables}
}

// Projected reports whether some variable is hidden.
func (p *Problem) Projected() bool {
	return slices.ContainsFunc(p.Variables, func(v Variable) bool { return v.Hidden })
}

// IsTiny reports whether counting the problem by any plan costs less than reducing it or choosing a plan.
func (p *Problem) IsTiny() bool { return len(p.Variables) <= eager.After(10) }

package query

import (
	"errors"
	"maps"
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Complex weights are not part of formula.Vars, which holds their real parts. So that no question
// takes those for the weights, a Question that has them is Lacking until it is AllowingComplex.

// ErrComplex is what such a question is Lacking.
var ErrComplex = errors.New("the weights are complex, so they give no probability and no order: count, marginals, models, " +
	"grammar and split take them, but samples, the best models, bounds, estimates, proofs and fault trees' questions must be asked unweighted")

// Imaginary returns the imaginary parts of the weights, or nil if those are real. A literal that it lacks has 0.
func (q Question) Imaginary() map[formula.Lit]*big.Rat { return q.imaginary }

// AllowingComplex is for an answer that looks at Imaginary, or at no weight.
func (q Question) AllowingComplex() Question {
	q.allowsComplex = true
	return q.over(q.asked)
}

// Imaginary is that of a Question about the input as it is.
func (in *Input) Imaginary() map[formula.Lit]*big.Rat {
	if in.Doc != nil {
		return in.Doc.Detail.Imaginary
	}
	return in.notes().Imaginary
}

// imaginaryAfter returns the imaginary parts that go with the weights which a request has made.
func (q Question) imaginaryAfter(r Request, vars *formula.Vars) map[formula.Lit]*big.Rat {
	if !vars.Weighted() || r.Unweighted {
		return nil
	}
	parts := maps.Clone(q.imaginary)
	// A weight that the request has left alone is still the same pointer.
	maps.DeleteFunc(parts, func(l formula.Lit, _ *big.Rat) bool { return vars.Weight(l) != q.asked.Weight(l) })
	for _, w := range r.Weighed {
		if w.Imaginary == nil {
			continue
		}
		if parts == nil {
			parts = map[formula.Lit]*big.Rat{}
		}
		literals, _ := q.resolver().literals("weights", w.Literal, nil) // weigh has checked it
		parts[literals[0]] = w.Imaginary
	}
	return parts
}

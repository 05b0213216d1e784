package rules

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Assumed is the words of a set that have certain literals. It shares the
// set's rules, and passes over those that have an opposite literal.
type Assumed struct {
	*Set
	excluded []bool // of each literal; nil if none is
}

// Assuming returns the words that have the given literals, whose variables must be shown.
func (s *Set) Assuming(literals ...formula.Lit) Assumed {
	if len(literals) == 0 {
		return Assumed{Set: s}
	}
	excluded := make([]bool, 2*s.Vars().Len())
	for _, l := range literals {
		excluded[l.Not()] = true
	}
	return Assumed{s, excluded}
}

// EvaluateAssumed is Evaluate, with the value 0 for every word that is left out.
func EvaluateAssumed[V any](s Assumed, a algebra.Algebra[V]) *Evaluation[V] {
	if s.excluded != nil {
		a = &excluding[V]{a, s.excluded}
	}
	return Evaluate(s.Set, a)
}

type excluding[V any] struct {
	algebra.Algebra[V]
	excluded []bool
}

// Word ignores free variables, since a grammar's rules have none.
func (e *excluding[V]) Word(fixed []formula.Lit, _ []formula.Var) V {
	for _, l := range fixed {
		if e.excluded[l] {
			return e.Zero()
		}
	}
	return e.Algebra.Word(fixed, nil)
}

// Occurs reports for each literal whether some word has it.
func (s Assumed) Occurs() []bool {
	occurs, reached := make([]bool, 2*s.Vars().Len()), make([]bool, s.Start()+1)
	derives := s.deriving()
	reached[s.Start()] = true
	for head := s.Start(); head >= 0; head-- {
		for rule, end := s.Rules(head); reached[head] && rule < end; rule++ {
			if !s.usable(rule, derives) {
				continue
			}
			for _, symbol := range s.Body(rule) {
				if symbol.IsTerminal() {
					occurs[symbol.Lit()] = true
				} else {
					reached[symbol] = true
				}
			}
		}
	}
	return occurs
}

// Empty reports whether no word is left.
func (s Assumed) Empty() bool { return !s.deriving()[s.Start()] }

// deriving reports for each nonterminal whether a word of it is left.
func (s Assumed) deriving() []bool {
	derives := make([]bool, s.Start()+1)
	for head := range derives {
		for rule, end := s.Rules(Symbol(head)); rule < end && !derives[head]; rule++ {
			derives[head] = s.usable(rule, derives)
		}
	}
	return derives
}

func (s Assumed) usable(rule int32, derives []bool) bool {
	return !slices.ContainsFunc(s.Body(rule), func(symbol Symbol) bool {
		if symbol.IsTerminal() {
			return s.excluded != nil && s.excluded[symbol.Lit()]
		}
		return !derives[symbol]
	})
}

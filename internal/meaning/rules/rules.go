// Package rules stores a grammar, for the packages that build and read one.
package rules

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Symbol is a nonterminal's number, or below zero a terminal.
type Symbol int32

// Terminal returns the symbol of a literal.
func Terminal(l formula.Lit) Symbol { return ^Symbol(l) }

// IsTerminal reports whether s is a literal.
func (s Symbol) IsTerminal() bool { return s < 0 }

// Lit returns the literal of a terminal.
func (s Symbol) Lit() formula.Lit { return formula.Lit(^s) }

// Set is an acyclic, unambiguous grammar. A rule uses only lower nonterminals,
// and the highest is the start. Only the start may have no rule, or an empty one.
// All words of a nonterminal name the same variables, and those of the start
// name each shown variable once.
type Set struct {
	vars   *formula.Vars
	bits   bool // the words instead have a terminal for each occurrence
	bodies lists.Lists[Symbol]
	ends   []int32 // of each nonterminal's rules
	notes  Notes
}

// NewSet returns a set to which rules can be added.
func NewSet(vars *formula.Vars, bits bool) *Set { return &Set{vars: vars, bits: bits} }

// AddRule adds a rule to the nonterminal under construction.
func (s *Set) AddRule(body ...Symbol) { s.bodies.Append(body...) }

// EndNonterminal closes the nonterminal under construction.
func (s *Set) EndNonterminal() Symbol {
	s.ends = huge.Append(s.ends, int32(s.bodies.Len()))
	return s.Start()
}

// Vars returns the variables.
func (s *Set) Vars() *formula.Vars { return s.vars }

// WithVars returns the same rules over a table with other weights.
func (s *Set) WithVars(vars *formula.Vars) *Set {
	changed := *s
	changed.vars = vars
	return &changed
}

// Bits reports whether the words have a terminal for each occurrence.
func (s *Set) Bits() bool { return s.bits }

// Start returns the start symbol.
func (s *Set) Start() Symbol { return Symbol(len(s.ends) - 1) }

// NumRules returns the number of rules.
func (s *Set) NumRules() int { return s.bodies.Len() }

// Rules returns the range of a nonterminal's rules.
func (s *Set) Rules(head Symbol) (first, end int32) {
	if head > 0 {
		first = s.ends[head-1]
	}
	return first, s.ends[head]
}

// Body returns the right side of a rule.
func (s *Set) Body(rule int32) []Symbol { return s.bodies.Of(rule) }

// Evaluation holds the value of every nonterminal in an algebra.
type Evaluation[V any] struct {
	*Set
	Algebra  algebra.Algebra[V]
	Values   []V
	literals []formula.Lit
	factors  []V
}

// Evaluate makes one pass up the grammar.
func Evaluate[V any](s *Set, a algebra.Algebra[V]) *Evaluation[V] {
	e := &Evaluation[V]{Set: s, Algebra: a, Values: make([]V, len(s.ends))}
	for head := range e.Values {
		sum := a.Zero()
		for rule, end := s.Rules(Symbol(head)); rule < end; rule++ {
			sum = a.Add(sum, e.OfRule(rule))
		}
		e.Values[head] = sum
	}
	return e
}

// Total returns the value of the start symbol.
func (e *Evaluation[V]) Total() V { return e.Values[e.Start()] }

// Factors returns the value of a rule's terminals and then those of its
// nonterminals, in a slice that the next call overwrites.
func (e *Evaluation[V]) Factors(rule int32) []V {
	e.literals, e.factors = e.literals[:0], append(e.factors[:0], e.Algebra.Zero())
	for _, symbol := range e.Body(rule) {
		if symbol.IsTerminal() {
			e.literals = append(e.literals, symbol.Lit())
		} else {
			e.factors = append(e.factors, e.Values[symbol])
		}
	}
	e.factors[0] = e.Algebra.Word(e.literals, nil)
	return e.factors
}

// OfRule returns the value of the words of one rule.
func (e *Evaluation[V]) OfRule(rule int32) V { return algebra.Product(e.Algebra, e.Factors(rule)) }

// Package algebra gives meanings to the rules of a grammar.
//
// An engine or a stored grammar describes a set of models by words, unions and
// concatenations. An algebra turns that description into a count, a weight, or
// the rules themselves, so every question is the same pass with other values.
package algebra

import (
	"sync"

	"github.com/cfsat/cfsat/formula"
)

// Algebra computes a value V for a set of partial models.
type Algebra[V any] interface {
	// Zero is the value of no models.
	Zero() V
	// Word is the value of the models that have the fixed literals and any
	// values of the free variables. Word(nil, nil) is the unit.
	Word(fixed []formula.Lit, free []formula.Var) V
	// Add is the value of the union of two disjoint sets over the same variables.
	Add(a, b V) V
	// Mul is the value of all combinations of two sets over different variables.
	Mul(a, b V) V
	// Indifferent reports whether both literals of v have the same value, so
	// that an engine may name either in place of the other.
	Indifferent(v formula.Var) bool
}

// Product multiplies the factors in a balanced tree, and overwrites them.
// Left to right, the bit cost of a long product would be quadratic.
func Product[V any](a Algebra[V], factors []V) V {
	if len(factors) == 0 {
		return a.Word(nil, nil)
	}
	for step := 1; step < len(factors); step *= 2 {
		for i := 0; i+step < len(factors); i += 2 * step {
			factors[i] = a.Mul(factors[i], factors[i+step])
		}
	}
	return factors[0]
}

// Nothing is the algebra without values, for passes that only need to know
// which sets are empty.
type Nothing struct{}

// Zero implements Algebra.
func (Nothing) Zero() Nothing { return Nothing{} }

// Word implements Algebra.
func (Nothing) Word([]formula.Lit, []formula.Var) Nothing { return Nothing{} }

// Add implements Algebra.
func (Nothing) Add(_, _ Nothing) Nothing { return Nothing{} }

// Mul implements Algebra.
func (Nothing) Mul(_, _ Nothing) Nothing { return Nothing{} }

// Indifferent implements Algebra.
func (Nothing) Indifferent(formula.Var) bool { return true }

// Renumbered lets a part with its own variable numbers use the algebra of the
// whole, in which its variable v is outer[v].
func Renumbered[V any](a Algebra[V], outer []formula.Var) Algebra[V] {
	if _, ok := a.(interface{ ignoresNames() }); ok {
		return a
	}
	return &renumbered[V]{Algebra: a, outer: outer}
}

type renumbered[V any] struct {
	Algebra[V]
	outer   []formula.Var
	scratch sync.Pool
}

type word struct {
	fixed []formula.Lit
	free  []formula.Var
}

func (r *renumbered[V]) Word(fixed []formula.Lit, free []formula.Var) V {
	w, ok := r.scratch.Get().(*word)
	if !ok {
		w = &word{}
	}
	w.fixed, w.free = w.fixed[:0], w.free[:0]
	for _, l := range fixed {
		w.fixed = append(w.fixed, r.outer[l.Var()].Lit(!l.Negated()))
	}
	for _, v := range free {
		w.free = append(w.free, r.outer[v])
	}
	value := r.Algebra.Word(w.fixed, w.free)
	r.scratch.Put(w)
	return value
}

func (r *renumbered[V]) Indifferent(v formula.Var) bool { return r.Algebra.Indifferent(r.outer[v]) }

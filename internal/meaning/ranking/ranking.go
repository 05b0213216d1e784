// Package ranking finds the n best words of a grammar in one pass over its rules.
package ranking

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Order says which words are better, by scores of type S.
type Order[S any] struct {
	Of      func([]formula.Lit) S
	Join    func(a, b S) S   // the score of two parts of a word together
	Compare func(a, b S) int // negative if a is better
	// Reverses is set if joining can turn the worst into the best, as a negative factor does.
	Reverses bool
}

// Word is a model and its score.
type Word[S any] struct {
	Score    S
	Literals []formula.Lit // in the variables' order
}

// Best returns the n best words, the best first, or all if there are fewer. They spell only what
// vars shows. Of words that differ only in other variables, which an order that Reverses
// must not have, the best stands for all.
func Best[S any](s *rules.Set, vars *formula.Vars, order Order[S], n int) (best []Word[S]) {
	if n <= 0 {
		return nil
	}
	r := ranking[S]{order, n, vars, len(vars.Shown()) < len(s.Vars().Shown())}
	found := rules.Evaluate(s, r).Total()
	for _, c := range found[:min(n, len(found))] {
		best = append(best, Word[S]{c.score, c.spell()})
	}
	return best
}

// candidate is a part of a word: some literals, or two candidates joined.
type candidate[S any] struct {
	score       S
	hash        uint64 // of its set of literals
	literals    []formula.Lit
	left, right *candidate[S]
}

func (c *candidate[S]) spell() []formula.Lit {
	literals := []formula.Lit{}
	for pending := []*candidate[S]{c}; len(pending) > 0; {
		last := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; last.left != nil {
			pending = append(pending, last.left, last.right)
		}
		literals = append(literals, last.literals...)
	}
	slices.Sort(literals)
	return literals
}

// ranking is the algebra of the n best words. If the order reverses, it also keeps the n worst.
type ranking[S any] struct {
	Order[S]
	n       int
	vars    *formula.Vars
	repeats bool // two words can spell the same
}

func (ranking[S]) Zero() []*candidate[S]        { return nil }
func (ranking[S]) Indifferent(formula.Var) bool { return false }

// Word ignores free variables, since a grammar's rules have none.
func (r ranking[S]) Word(fixed []formula.Lit, _ []formula.Var) []*candidate[S] {
	word := &candidate[S]{score: r.Of(fixed), literals: make([]formula.Lit, 0, len(fixed))}
	for _, l := range fixed {
		if r.vars.IsShown(l.Var()) {
			word.literals, word.hash = append(word.literals, l), word.hash+scatter(l)
		}
	}
	return []*candidate[S]{word}
}

func scatter(l formula.Lit) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x := (uint64(l) + 1) * odd
	x = (x ^ x>>32) * odd
	return x ^ x>>29
}

func (r ranking[S]) Add(a, b []*candidate[S]) []*candidate[S] {
	all := r.sorted(slices.Concat(a, b))
	if !r.repeats || len(a) == 0 {
		return r.extremes(all)
	}
	byHash, kept := map[uint64][]*candidate[S]{}, 0
	return slices.DeleteFunc(all, func(c *candidate[S]) bool {
		if kept == r.n || slices.ContainsFunc(byHash[c.hash], func(better *candidate[S]) bool { return slices.Equal(better.spell(), c.spell()) }) {
			return true
		}
		byHash[c.hash], kept = append(byHash[c.hash], c), kept+1
		return false
	})
}

func (r ranking[S]) Mul(a, b []*candidate[S]) []*candidate[S] {
	var products []*candidate[S]
	for i, left := range a {
		// The pair of the i-th and the j-th is outdone by i * j - 1 others.
		reach := r.n / r.rank(i, len(a))
		for j := 0; j < len(b); j++ {
			if right := b[j]; r.rank(j, len(b)) <= reach {
				products = append(products, &candidate[S]{score: r.Join(left.score, right.score), hash: left.hash + right.hash, left: left, right: right})
			} else {
				j = max(j, len(b)-reach-1)
			}
		}
	}
	return r.extremes(r.sorted(products))
}

// rank counts from 1 at the nearer end that is kept.
func (r ranking[S]) rank(i, length int) int {
	if r.Reverses {
		return min(i+1, length-i)
	}
	return i + 1
}

func (r ranking[S]) sorted(all []*candidate[S]) []*candidate[S] {
	slices.SortStableFunc(all, func(a, b *candidate[S]) int { return r.Compare(a.score, b.score) })
	return all
}

func (r ranking[S]) extremes(all []*candidate[S]) []*candidate[S] {
	switch {
	case r.Reverses && len(all)/2 >= r.n:
		return slices.Concat(all[:r.n], all[len(all)-r.n:])
	case !r.Reverses && len(all) > r.n:
		return slices.Clone(all[:r.n])
	}
	return all
}

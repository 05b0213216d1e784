package count

import (
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Best returns the n heaviest models, the heaviest first, or all if there are
// fewer. Weights are compared to about 30 digits.
func Best(g *grammar.Grammar, n int) [][]formula.Lit {
	if n <= 0 {
		return nil
	}
	r := ranking{n: n, twoEnded: algebra.Cancels(g.Vars()), weights: make([]signed, 2*g.Vars().Len())}
	for l := range r.weights {
		weight := g.Vars().Weight(formula.Lit(l))
		r.weights[l] = signed{algebra.FromRat(new(big.Rat).Abs(weight)), weight.Sign()}
	}
	found := evaluate(g, r).Total()
	m := newModel(g.Vars())
	var models [][]formula.Lit
	for _, best := range found[:min(n, len(found))] {
		for pending := []*candidate{best}; len(pending) > 0; {
			last := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; last.left != nil {
				pending = append(pending, last.left, last.right)
			}
			for _, l := range last.literals {
				m.set(l)
			}
		}
		models = append(models, slices.Clone(m.literals))
	}
	return models
}

// signed is a weight as its size and its sign.
type signed struct {
	size algebra.Float
	sign int
}

func (a signed) mul(b signed) signed { return signed{a.size.Mul(b.size), a.sign * b.sign} }

// candidate is a partial model: some literals, or two candidates joined.
type candidate struct {
	signed
	literals    []formula.Lit
	left, right *candidate
}

func heavierFirst(a, b *candidate) int {
	if a.sign != b.sign {
		return b.sign - a.sign
	}
	return a.sign * b.size.Cmp(a.size)
}

// ranking is the algebra of the n heaviest words. With negative weights it also
// keeps the n lightest, since a product of two of those can be the heaviest.
type ranking struct {
	n        int
	twoEnded bool
	weights  []signed
}

func (ranking) Zero() []*candidate           { return nil }
func (ranking) Indifferent(formula.Var) bool { return false }

// Word ignores free variables, since a grammar's rules have none.
func (r ranking) Word(fixed []formula.Lit, _ []formula.Var) []*candidate {
	word := &candidate{signed: signed{algebra.FloatOne, 1}, literals: slices.Clone(fixed)}
	for _, l := range fixed {
		word.signed = word.mul(r.weights[l])
	}
	return []*candidate{word}
}

func (r ranking) Add(a, b []*candidate) []*candidate { return r.extremes(slices.Concat(a, b)) }

func (r ranking) Mul(a, b []*candidate) []*candidate {
	var products []*candidate
	for i, left := range a {
		// The pair of the i-th and the j-th is outweighed by i * j - 1 others.
		reach := r.n / r.rank(i, len(a))
		for j := 0; j < len(b); j++ {
			if r.rank(j, len(b)) <= reach {
				products = append(products, &candidate{signed: left.mul(b[j].signed), left: left, right: b[j]})
			} else {
				j = max(j, len(b)-reach-1)
			}
		}
	}
	return r.extremes(products)
}

// rank counts from 1 at the nearer end that is kept.
func (r ranking) rank(i, length int) int {
	if r.twoEnded {
		return min(i+1, length-i)
	}
	return i + 1
}

func (r ranking) extremes(all []*candidate) []*candidate {
	slices.SortStableFunc(all, heavierFirst)
	switch {
	case r.twoEnded && len(all)/2 >= r.n:
		return slices.Concat(all[:r.n], all[len(all)-r.n:])
	case !r.twoEnded && len(all) > r.n:
		return slices.Clone(all[:r.n])
	}
	return all
}

package cnf

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

var one = algebra.NewInt(1)

// tally counts the clauses of a subformula and what is in them.
type tally struct{ clauses, literals, negations algebra.Int }

func literalTally(negated bool) tally {
	if negated {
		return tally{one, one, one}
	}
	return tally{clauses: one, literals: one}
}

func (a tally) and(b tally) tally {
	return tally{a.clauses.Add(b.clauses), a.literals.Add(b.literals), a.negations.Add(b.negations)}
}

// or pairs every clause of a with every clause of b.
func (a tally) or(b tally) tally {
	return tally{
		a.clauses.Mul(b.clauses),
		a.literals.Mul(b.clauses).Add(b.literals.Mul(a.clauses)),
		a.negations.Mul(b.clauses).Add(b.negations.Mul(a.clauses)),
	}
}

func (a tally) size(variables int) Size {
	// Each literal but the first follows a connective; a lone constant is one symbol.
	symbols := a.literals.Add(a.literals).Add(a.negations).Big()
	if symbols.Sub(symbols, big.NewInt(1)).Sign() < 0 {
		symbols.SetInt64(1)
	}
	return Size{Symbols: symbols, Clauses: a.clauses.Big(), Literals: a.literals.Big(), Variables: variables}
}

func (c *CNF) size() Size {
	negations := 0
	for _, l := range c.clauses.Items() {
		negations += int(l & 1)
	}
	return tally{algebra.NewInt(c.Len()), algebra.NewInt(len(c.clauses.Items())), algebra.NewInt(negations)}.size(c.NumVars())
}

func (r *renaming) size() Size {
	tallies := make([]tally, r.numNodes())
	var disjunction func(operands []formula.Ref) tally
	disjunction = func(operands []formula.Ref) tally {
		switch half := len(operands) / 2; {
		case len(operands) == 0:
			return tally{clauses: one}
		case half > 0: // balanced, since the numbers can have millions of bits
			return disjunction(operands[:half]).or(disjunction(operands[half:]))
		case r.isAtom(operands[0]):
			return literalTally(operands[0].Negated())
		}
		return tallies[nodeOf(operands[0])]
	}
	var total tally
	needed := r.needed()
	for n := range r.numNodes() {
		if !needed[n] {
			continue
		}
		for t, end := r.terms(n); t < end; t++ {
			tallies[n] = tallies[n].and(disjunction(r.term(t)))
		}
		if r.named[n] {
			total = total.and(tallies[n].or(literalTally(n&1 == 0)))
		}
	}
	_, helpers := r.helpers(needed)
	return total.and(disjunction([]formula.Ref{r.root})).size(r.vars.Len() + helpers)
}

// clauses is size().Clauses alone, quickly, with room for each node's count.
func (r *renaming) clauses(counts []algebra.Int) algebra.Int {
	var total algebra.Int
	for n, needed := range r.needed() {
		if !needed {
			continue
		}
		var sum algebra.Int
		for t, end := r.terms(node(n)); t < end; t++ {
			product := one
			for _, operand := range r.term(t) {
				if !r.isAtom(operand) {
					product = product.Mul(counts[nodeOf(operand)])
				}
			}
			sum = sum.Add(product)
		}
		counts[n] = sum
		if r.named[n] || node(n) == nodeOf(r.root) {
			total = total.Add(sum)
		}
	}
	return total
}

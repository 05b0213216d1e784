package reduce

import (
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// parity says that an odd or even number of its variables are true.
type parity struct {
	vars      []Var // ascending
	odd       bool
	conjuncts []int32 // that say so together
}

// longestParity is the length above which no one writes out all 2^(n-1) clauses.
const longestParity = 16

func (p parity) build(b *formula.Builder) Ref {
	operands := make([]Ref, len(p.vars))
	for i, v := range p.vars {
		operands[i] = v.Ref()
	}
	return b.Xor(operands...).NotIf(!p.odd)
}

// findParities returns the conjuncts that are parities of literals, and the sets
// of clauses that amount to one of at least the given length.
func findParities(f *formula.Formula, conjuncts []Ref, shortest int) (found []parity) {
	for i, conjunct := range conjuncts {
		if p, ok := asParity(f, conjunct); ok {
			p.conjuncts = []int32{int32(i)}
			found = append(found, p)
		}
	}
	// Most clauses are in no parity, which a count by hash shows without sorting them.
	tallies := make([]uint16, 2<<bits.Len(uint(len(conjuncts))))
	eachClause := func(visit func(i int, clause []Lit, tally *uint16)) {
		var clause []Lit
		for i, conjunct := range conjuncts {
			var ok bool
			if clause, ok = asClause(f, conjunct, clause[:0]); ok && shortest <= len(clause) && len(clause) <= longestParity {
				hash := uint64(0)
				for _, l := range clause {
					mixed := uint64(l|1) * 0x9e3779b97f4a7c15
					hash += mixed ^ mixed>>29
				}
				visit(i, clause, &tallies[hash>>8&uint64(len(tallies)-1)])
			}
		}
	}
	eachClause(func(_ int, _ []Lit, tally *uint16) { *tally = min(*tally+1, 1<<(longestParity-1)) })
	var scopes lists.Table[Var] // each ends in the number of negations, modulo 2
	var members [][]int32
	var signs [][]uint16
	var key []Var
	eachClause(func(i int, clause []Lit, tally *uint16) {
		if *tally < 1<<(len(clause)-1) {
			return
		}
		clause, ok := normal.Clause(clause)
		if !ok || len(clause) < shortest {
			return
		}
		negations := uint16(0)
		key = key[:0]
		for _, l := range clause {
			key, negations = append(key, l.Var()), negations<<1|uint16(l&1)
		}
		key = append(key, Var(bits.OnesCount16(negations)%2))
		scope, added := scopes.Intern(key...)
		if added {
			members, signs = append(members, nil), append(signs, nil)
		}
		members[scope], signs[scope] = append(members[scope], int32(i)), append(signs[scope], negations)
	})
	for scope := range members {
		key := scopes.Of(int32(scope))
		slices.Sort(signs[scope])
		if n := len(key) - 1; len(slices.Compact(signs[scope])) == 1<<(n-1) {
			found = append(found, parity{key[:n], key[n] == 0, members[scope]})
		}
	}
	return found
}

func asParity(f *formula.Formula, r Ref) (p parity, ok bool) {
	if r.IsLit() || f.Op(r) != formula.Xor || slices.ContainsFunc(f.Operands(r), func(o Ref) bool { return !o.IsLit() }) {
		return p, false
	}
	p.odd = !r.Negated()
	for _, operand := range slices.Sorted(slices.Values(f.Operands(r))) {
		p.odd = p.odd != operand.Negated()
		if v, n := operand.Lit().Var(), len(p.vars); n > 0 && p.vars[n-1] == v {
			p.vars = p.vars[:n-1]
		} else {
			p.vars = append(p.vars, v)
		}
	}
	return p, true
}

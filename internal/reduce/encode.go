package reduce

import (
	"context"
	"math"
	"slices"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

const (
	// manyRules is the number of conjuncts from which a problem is a list of rules, and no circuit.
	manyRules = 16
	// A group of up to longestPaired becomes pairs, which the search gathers again
	// once they are simplified. A longer one is smaller as a counter.
	longestPaired = 100
)

// Clauses returns the problem as clauses that the caller may change. Each gate comes after its inputs.
func (p *Problem) Clauses(ctx context.Context) (*Clauses, error) {
	p.encoding.Lock()
	defer p.encoding.Unlock()
	if p.clauses == nil {
		clauses, err := p.encode(ctx)
		if err != nil {
			return nil, err
		}
		p.clauses = clauses
	}
	return p.clauses.clone(), nil
}

func (p *Problem) encode(ctx context.Context) (*Clauses, error) {
	c, numbers := &Clauses{Variables: make([]Variable, len(p.Variables))}, p.Structure().Numbering()
	if numbers == nil {
		numbers = cdcl.AllVars(len(p.Variables))
	}
	for v, variable := range p.Variables {
		variable.Origin = Var(v)
		c.Variables[numbers[v]] = variable
	}
	rest, options := rewrite.Part{Formula: p.Formula}, cnf.Options{Method: cnf.Tseitin, NoSimplify: true, MaxClauses: math.MaxInt32}
	if conjuncts := rewrite.Conjuncts(p.Formula, p.Root()); p.isRuleList(conjuncts) {
		conjuncts = slices.DeleteFunc(slices.Clone(conjuncts), func(r Ref) bool {
			clauses, is := asClauses(p.Formula, r)
			for _, clause := range clauses {
				c.addRenumbered(clause, numbers)
			}
			return is
		})
		rest, options = rewrite.NewExtractor(p.Formula).Extract(conjuncts), cnf.Options{PreserveCount: true, MaxClauses: math.MaxInt32}
		for i, v := range rest.Outer {
			rest.Outer[i] = numbers[v]
		}
		numbers = rest.Outer
	}
	converted, err := cnf.Convert(ctx, rest.Formula, options)
	if err != nil {
		return nil, err
	}
	for hidden := p.Projected(); len(numbers) < converted.NumVars(); {
		helper := Var(len(c.Variables))
		numbers, c.Variables = append(numbers, helper), append(c.Variables, Variable{Hidden: hidden, Origin: helper})
	}
	for i := range converted.Len() {
		c.addRenumbered(converted.Clause(i), numbers)
	}
	return c, nil
}

// isRuleList reports whether most conjuncts are clauses, but not all. The others then
// get few helpers: one for every gate serves a search only in a circuit.
func (p *Problem) isRuleList(conjuncts []Ref) bool {
	var clause []Lit
	others := 0
	for _, r := range conjuncts {
		var is bool
		if clause, is = asClause(p.Formula, r, clause[:0]); !is {
			others++
		}
	}
	return others > 0 && len(conjuncts) >= manyRules && 2*others <= len(conjuncts)
}

func (p *Clauses) addRenumbered(clause []Lit, numbers []Var) {
	renumbered := make([]Lit, len(clause))
	for i, l := range clause {
		renumbered[i] = numbers[l.Var()].Lit(!l.Negated())
	}
	p.take(renumbered)
}

// Build adds the clauses to a builder, with other numbers for their variables.
func (p *Clauses) Build(b *formula.Builder, number func(Var) Var) []Ref {
	refs := make([]Ref, len(p.List))
	var operands []Ref
	for i, clause := range p.List {
		operands = operands[:0]
		for _, l := range clause {
			operands = append(operands, number(l.Var()).Ref().NotIf(l.Negated()))
		}
		refs[i] = b.Or(operands...)
	}
	return refs
}

// asClauses returns the clauses of a clause, or of a short group of which at most or exactly one is true.
func asClauses(f *formula.Formula, r Ref) (clauses [][]Lit, is bool) {
	if clause, is := asClause(f, r, nil); is {
		return [][]Lit{clause}, true
	}
	if r.IsLit() || r.Negated() || f.Op(r) != formula.Between || len(f.Operands(r)) > longestPaired {
		return nil, false
	}
	var group []Lit
	for _, operand := range f.Operands(r) {
		if !operand.IsLit() {
			return nil, false
		}
		group = append(group, operand.Lit())
	}
	least, most := f.Bounds(r)
	if least > 1 || most != 1 {
		return nil, false
	} else if least == 1 {
		clauses = append(clauses, group)
	}
	return AppendPairs(clauses, group), true
}

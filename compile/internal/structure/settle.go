package structure

import (
	"context"
	"math/bits"

	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// Encoders leave constants and copies of variables in their clauses. Those hide
// gates and groups, and make a formula look many times its size.

// Settled returns an input of clauses without such variables, and appends to spoken
// the literals that every word has. It returns any other input as it is, and also
// one of which nothing would be left.
func Settled(ctx context.Context, in Input, spoken []Lit) (Input, []Lit, error) {
	conjuncts := rewrite.Conjuncts(in.Formula, in.Root())
	if !maySettle(in, conjuncts) {
		return in, spoken, nil
	}
	p := &simplify.Problem{Variables: make([]simplify.Variable, len(in.Variables)), Clauses: make([][]Lit, 0, len(conjuncts))}
	for v, variable := range in.Variables {
		p.Variables[v].Meaning = variable
	}
	eachClause(in, conjuncts, func(clause []Lit) { p.Add(clause...) })
	if err := p.Settle(ctx); err != nil || p.Unsatisfiable || len(p.Clauses) == 0 || len(p.Variables) == len(in.Variables) {
		return in, spoken, err
	}
	variables := make([]Variable, len(p.Variables))
	for v, variable := range p.Variables {
		variables[v] = variable.Meaning
	}
	var list clauseList
	for _, clause := range p.Clauses {
		list.add(clause)
	}
	return list.input(variables), append(spoken, p.Spoken...), nil
}

// maySettle reports whether all conjuncts are clauses, among which is a unit or a
// binary one that could lie on a cycle of implications.
func maySettle(in Input, conjuncts []Ref) bool {
	paired, may := make([]bool, 2*len(in.Variables)), false
	clausal := eachClause(in, conjuncts, func(clause []Lit) {
		if may = may || len(clause) == 1; len(clause) == 2 {
			may = may || paired[clause[0].Not()] && paired[clause[1].Not()]
			paired[clause[0]], paired[clause[1]] = true, true
		}
	})
	return clausal && may
}

// eachClause visits the clauses of conjuncts, or returns false at one that is
// neither a clause nor a short parity.
func eachClause(in Input, conjuncts []Ref, visit func(clause []Lit)) bool {
	var clause []Lit
	for _, r := range conjuncts {
		var is bool
		if clause, is = asClause(in.Formula, r, clause[:0]); is {
			visit(clause)
			continue
		}
		row, is := asParity(in.Formula, r)
		if !is || len(row.vars) >= shortestParity {
			return false
		}
		for values := range uint(1) << len(row.vars) {
			if bits.OnesCount(values)%2 == 1 == row.odd {
				continue
			}
			clause = clause[:0]
			for i, v := range row.vars {
				clause = append(clause, v.Lit(values>>i&1 == 0))
			}
			visit(clause)
		}
	}
	return true
}

// clauseList builds an input from clauses.
type clauseList struct {
	builder           formula.Builder
	clauses, operands []Ref
}

func (c *clauseList) add(clause []Lit) {
	c.operands = c.operands[:0]
	for _, l := range clause {
		c.operands = append(c.operands, l.Ref())
	}
	c.clauses = append(c.clauses, c.builder.Or(c.operands...))
}

func (c *clauseList) input(variables []Variable) Input {
	return Input{c.builder.Build(formula.Numbered(len(variables)), c.builder.And(c.clauses...)), variables}
}

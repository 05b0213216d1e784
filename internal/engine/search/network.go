package search

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/reduce"
)

type (
	// Lit is a literal.
	Lit = formula.Lit
	// Var is a variable.
	Var = formula.Var
)

const noGate Var = -1

// The shapes of a constraint that is not a long clause, which has its number there.
const (
	binary    = -1 // a clause of the two literals
	atMostOne = -2 // stands for the binary clauses of all its pairs
)

// constraint is what ties variables into a component.
type constraint struct {
	a, b  Lit // a binary clause's literals; otherwise where its literals start and end
	gate  Var // the variable that it helps to define, or noGate
	shape int32
}

// kind is what a variable adds to a word when no constraint holds it.
type kind uint8

const (
	optional kind = iota // doubles the count
	spelled              // gives a word for each value
	hidden               // nothing
	defined              // nothing: it is a gate that no one reads
)

// network is a problem laid out for splitting into components. Workers share it.
type network struct {
	*reduce.Clauses
	constraints []constraint // a gate's come after all others that mention it
	literals    []Lit
	kinds       []kind
	anyHidden   bool
	numLong     int32
}

func newNetwork(l *layout) *network {
	n := &network{Clauses: l.problem(), kinds: make([]kind, len(l.variables))}
	for v, variable := range l.variables {
		if variable.Hidden {
			n.kinds[v], n.anyHidden = hidden, true
		} else if len(variable.Literals) > 0 {
			n.kinds[v] = spelled
		}
	}
	for _, group := range l.exclusions {
		n.add(group, noGate, atMostOne)
	}
	for _, clause := range l.clauses {
		n.addClause(clause, noGate)
	}
	for _, g := range slices.Backward(l.gates) {
		for _, clause := range g.clauses {
			n.addClause(clause, g.output)
		}
		if n.kinds[g.output] != hidden {
			n.kinds[g.output] = defined
		}
	}
	return n
}

// meaning returns what the search's words have of a variable, which every part of them must keep to.
func (n *network) meaning(v Var) reduce.Variable {
	if n.kinds[v] != spelled {
		return reduce.Variable{Hidden: n.kinds[v] == hidden}
	}
	return reduce.Variable{Literals: n.Variables[v].Literals}
}

func (n *network) addClause(clause []Lit, gate Var) {
	if len(clause) == 2 {
		n.constraints = append(n.constraints, constraint{clause[0], clause[1], gate, binary})
		return
	}
	n.add(clause, gate, n.numLong)
	n.numLong++
}

func (n *network) add(literals []Lit, gate Var, shape int32) {
	start := len(n.literals)
	n.literals = append(n.literals, literals...)
	n.constraints = append(n.constraints, constraint{Lit(start), Lit(len(n.literals)), gate, shape})
}

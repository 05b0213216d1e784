package diagnose

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// nearby answers very many small questions by changing one model as little as it can.
// A question then costs the clauses that it touches, where a search assigns every variable.
type nearby struct {
	*prover
	base        []bool             // a model, with which the prover's trail must agree between questions
	occurrences lists.Lists[int32] // the clauses of each literal
	changed     []formula.Var      // in the last model found
}

// near returns nil if there is no model with the assumptions.
func (p *prover) near(assumptions []formula.Lit) *nearby {
	if _, refuted := p.refute(assumptions); refuted || p.stopped() {
		return nil
	}
	n := &nearby{prover: p, base: slices.Clone(p.Model())}
	for _, l := range assumptions {
		n.base[l.Var()] = !l.Negated()
	}
	n.occurrences = lists.Build(2*p.NumVars(), func(add func(int32, int32)) {
		for i := range int32(p.clauses.Len()) {
			for _, l := range p.clauses.Of(i) {
				add(int32(l), i)
			}
		}
	})
	return n
}

// possible reports whether some model has the trail and the literals.
func (n *nearby) possible(literals ...formula.Lit) bool {
	floor, start := n.Level(), len(n.Trail())
	n.changed = n.changed[:0]
	consistent := !slices.ContainsFunc(literals, func(l formula.Lit) bool { return !n.decide(l) })
	mended := consistent && n.mend(start)
	if n.Backtrack(floor); mended || !consistent {
		return mended
	}
	n.changed = n.changed[:0]
	copy(n.Model(), n.base[:len(n.vars)])
	if n.Extend(n.vars, literals, n.stopped) != cdcl.Satisfied {
		return false
	}
	for _, v := range n.vars {
		if n.Model()[v] != n.base[v] {
			n.changed = append(n.changed, v)
		}
	}
	return true
}

// decide makes a literal true, and reports whether propagation allows that.
func (n *nearby) decide(l formula.Lit) bool {
	if value := n.Value(l); value != cdcl.Unassigned {
		return value == cdcl.True
	}
	n.Decide(l)
	return n.Propagate()
}

// mend extends the trail until it is a model together with the base's other values. It gives up at the first conflict.
func (n *nearby) mend(start int) bool {
	for i := start; i < len(n.Trail()); i++ {
		l := n.Trail()[i]
		if n.holdsInBase(l) {
			continue
		}
		n.changed = append(n.changed, l.Var())
		for _, c := range n.occurrences.Of(int32(l.Not())) {
			if open, broken := n.openLiteral(n.clauses.Of(c)); broken && !n.decide(open) {
				return false
			}
		}
	}
	return true
}

func (n *nearby) holdsInBase(l formula.Lit) bool { return n.base[l.Var()] != l.Negated() }

// openLiteral returns one that could mend a clause, if neither the trail nor the base satisfies that.
func (n *nearby) openLiteral(clause []formula.Lit) (open formula.Lit, broken bool) {
	for _, l := range clause {
		switch value := n.Value(l); {
		case value == cdcl.True || value == cdcl.Unassigned && n.holdsInBase(l):
			return 0, false
		case value == cdcl.Unassigned:
			open = l
		}
	}
	return open, true
}

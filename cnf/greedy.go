package cnf

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
)

// Boy de la Tour's algorithm walks down from the root with the number of times
// a that a node's p clauses are copied, and names the node if a * p > a + p.
// When names are defined both ways, the negation's b and p-bar join in.

// plenty stands for every larger count; the comparison comes out the same.
const plenty = 1e100

type greedy struct {
	*renaming
	counts  []float64 // of each node's clauses
	visited []float64 // the most copies that a node was visited with, up to a few
}

func (r *renaming) nameGreedily() {
	g := greedy{r, make([]float64, r.numNodes()), make([]float64, r.numNodes())}
	for n := range r.numNodes() {
		g.recount(n)
	}
	g.visit(r.root, 1, 0, 0)
}

func (g greedy) count(ref formula.Ref) float64 {
	if g.isAtom(ref) {
		return 1
	}
	return g.counts[nodeOf(ref)]
}

func (g greedy) recount(n node) {
	g.counts[n] = 0
	for t, end := g.terms(n); t < end; t++ {
		product := 1.0
		for _, operand := range g.term(t) {
			product = min(product*g.count(operand), plenty)
		}
		g.counts[n] += product
	}
}

func (g greedy) visit(ref formula.Ref, a, b float64, depth int) {
	if depth > deep.Limit {
		deep.Do(func() { g.visit(ref, a, b, 0) })
		return
	}
	if g.isAtom(ref) {
		return
	}
	n := nodeOf(ref)
	p, pBar := g.counts[n], g.counts[n.not()]
	if a*p+b*pBar > a+b+p+g.ifBothWays(pBar) {
		g.setNamed(n, true)
		a, b = 1, g.ifBothWays(1)
	} else if !g.worthRevisiting(n, a, b) {
		return
	}
	// Seen from its conjunctive sign, a gate's operands add up; from the other they multiply.
	conjunction, adding, multiplying := n&^1, a, b
	if n != conjunction {
		adding, multiplying = b, a
	}
	operands := g.operands(conjunction)
	later := make([]float64, len(operands)+1)
	later[len(operands)] = 1
	for i := len(operands) - 1; i >= 0; i-- {
		later[i] = min(later[i+1]*g.count(operands[i].Not()), plenty)
	}
	for i, operand := range operands {
		if copies := min(multiplying*later[i+1], plenty); n == conjunction {
			g.visit(operand, adding, copies, depth+1)
		} else {
			g.visit(operand.Not(), copies, adding, depth+1)
		}
		multiplying = min(multiplying*g.count(operand.Not()), plenty)
	}
	g.recount(n)
	g.recount(n.not())
}

func (g greedy) ifBothWays(x float64) float64 {
	if g.bothWays {
		return x
	}
	return 0
}

// worthRevisiting keeps the walk of a DAG linear: with no more copies than
// before, nothing below a node would be decided differently.
func (g greedy) worthRevisiting(n node, a, b float64) bool {
	const few = 4
	a, b = min(a, few), min(b, few)
	if a <= g.visited[n] && b <= g.visited[n.not()] {
		return false
	}
	g.visited[n], g.visited[n.not()] = max(a, g.visited[n]), max(b, g.visited[n.not()])
	return true
}

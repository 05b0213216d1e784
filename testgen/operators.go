package testgen

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// plant says what a subformula must do. Every formula holds in a model and fails
// in that model's opposite, so that it is neither contradictory nor valid. Both
// come to the same for a literal: it has the model's sign.
type plant struct{ holds, fails bool }

// generator lays operators over a sequence.
type generator struct {
	formula.Builder
	random   *rand.Rand
	sequence []formula.Var
	model    []bool
}

func (g *generator) coin() bool { return g.random.IntN(2) == 1 }

func (g *generator) anyOp() formula.Op {
	if g.coin() {
		return formula.And
	}
	return formula.Or
}

func dual(op formula.Op) formula.Op { return formula.And + formula.Or - op }

// gate builds n operands. All of an And must hold and one fail, and the reverse for an Or.
func (g *generator) gate(op formula.Op, n int, p plant, operand func(i int, p plant) formula.Ref) formula.Ref {
	operands, chosen := make([]formula.Ref, n), g.random.IntN(n)
	for i := range operands {
		if i == chosen {
			operands[i] = operand(i, p)
		} else {
			operands[i] = operand(i, p.forAll(op))
		}
	}
	return g.Gate(op, operands...)
}

func (p plant) forAll(op formula.Op) plant {
	return plant{p.holds && op == formula.And, p.fails && op == formula.Or}
}

func (g *generator) literal(v formula.Var, p plant) formula.Ref {
	if p.holds || p.fails {
		return v.Lit(g.model[v]).Ref()
	}
	return v.Lit(g.coin()).Ref()
}

func (g *generator) halves(vars []formula.Var, op formula.Op, p plant) formula.Ref {
	if len(vars) == 1 {
		return g.literal(vars[0], p)
	}
	cut := 1 + g.random.IntN(len(vars)-1)
	const negatedOneIn = 8
	negate := p == plant{} && g.random.IntN(negatedOneIn) == 0
	return g.gate(op, 2, p, func(i int, p plant) formula.Ref {
		return g.halves([][]formula.Var{vars[:cut], vars[cut:]}[i], g.anyOp(), p)
	}).NotIf(negate)
}

func (g *generator) twoLevels(outer formula.Op, p plant, size func() int) formula.Ref {
	var runs [][]formula.Var
	for rest := g.sequence; len(rest) > 0; {
		n := min(size(), len(rest))
		runs, rest = append(runs, rest[:n]), rest[n:]
	}
	return g.gate(outer, len(runs), p, func(i int, p plant) formula.Ref {
		return g.gate(dual(outer), len(runs[i]), p, func(j int, p plant) formula.Ref { return g.literal(runs[i][j], p) })
	})
}

// nested wraps the middle in layers of alternating operators, each with a few
// occurrences on both sides. Every layer adds a path of waiting states.
func (g *generator) nested(p plant) formula.Ref {
	const longestSide = 10
	type layer struct{ left, right []formula.Var }
	var layers []layer
	middle := g.sequence
	for len(middle) > 2*longestSide {
		left, right := 1+g.random.IntN(longestSide), len(middle)-1-g.random.IntN(longestSide)
		layers, middle = append(layers, layer{middle[:left], middle[right:]}), middle[left:right]
	}
	op := g.anyOp()
	root := g.halves(middle, op, p)
	for _, l := range slices.Backward(layers) {
		op = dual(op)
		root = g.Gate(op, g.halves(l.left, dual(op), p.forAll(op)), root, g.halves(l.right, dual(op), p.forAll(op)))
	}
	return root
}

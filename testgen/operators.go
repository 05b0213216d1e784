package testgen

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// generator lays operators over a sequence. A subformula that is planted must
// hold in the model: all operands of an And do, and one of an Or.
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

// gate builds n operands, and tells each whether it is planted.
func (g *generator) gate(op formula.Op, n int, planted bool, operand func(i int, planted bool) formula.Ref) formula.Ref {
	operands, chosen := make([]formula.Ref, n), g.random.IntN(n)
	for i := range operands {
		operands[i] = operand(i, planted && (op == formula.And || i == chosen))
	}
	return g.Gate(op, operands...)
}

func (g *generator) literal(v formula.Var, planted bool) formula.Ref {
	if planted {
		return v.Lit(g.model[v]).Ref()
	}
	return v.Lit(g.coin()).Ref()
}

func (g *generator) halves(vars []formula.Var, op formula.Op, planted bool) formula.Ref {
	if len(vars) == 1 {
		return g.literal(vars[0], planted)
	}
	cut := 1 + g.random.IntN(len(vars)-1)
	const negatedOneIn = 8
	negate := !planted && g.random.IntN(negatedOneIn) == 0
	return g.gate(op, 2, planted, func(i int, planted bool) formula.Ref {
		return g.halves([][]formula.Var{vars[:cut], vars[cut:]}[i], g.anyOp(), planted)
	}).NotIf(negate)
}

func (g *generator) twoLevels(outer formula.Op, planted bool, size func() int) formula.Ref {
	var runs [][]formula.Var
	for rest := g.sequence; len(rest) > 0; {
		n := min(size(), len(rest))
		runs, rest = append(runs, rest[:n]), rest[n:]
	}
	return g.gate(outer, len(runs), planted, func(i int, planted bool) formula.Ref {
		return g.gate(dual(outer), len(runs[i]), planted, func(j int, planted bool) formula.Ref { return g.literal(runs[i][j], planted) })
	})
}

// nested wraps the middle in layers of alternating operators, each with a few
// occurrences on both sides. Every layer adds a path of waiting states.
func (g *generator) nested(planted bool) formula.Ref {
	const longestSide = 10
	type layer struct{ left, right []formula.Var }
	var layers []layer
	middle := g.sequence
	for len(middle) > 2*longestSide {
		left, right := 1+g.random.IntN(longestSide), len(middle)-1-g.random.IntN(longestSide)
		layers, middle = append(layers, layer{middle[:left], middle[right:]}), middle[left:right]
	}
	op := g.anyOp()
	root := g.halves(middle, op, planted)
	for _, l := range slices.Backward(layers) {
		op = dual(op)
		sidesPlanted := planted && op == formula.And
		root = g.Gate(op, g.halves(l.left, dual(op), sidesPlanted), root, g.halves(l.right, dual(op), sidesPlanted))
	}
	return root
}

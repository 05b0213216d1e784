package arithmetic

import (
	"math"

	"github.com/cfsat/cfsat/formula"
)

// box holds all that the factors can be under some assumptions: those of its outer box, and its own.
type box struct {
	outer    *box
	narrowed map[factor]interval
	changes  int
}

func (b *box) inner() *box { return &box{outer: b, narrowed: map[factor]interval{}} }

// representative returns the highest feature that comes and goes with a feature.
func representative(f factor) factor {
	for !f.isValue && f.feature.Mandatory && f.feature.Parent != nil {
		f.feature = f.feature.Parent
	}
	return f
}

func (b *box) of(f factor) interval {
	for f = representative(f); b != nil; b = b.outer {
		if known, ok := b.narrowed[f]; ok {
			return known
		}
	}
	switch {
	case f.isValue:
		return everything()
	case f.feature.Parent == nil:
		return point(1)
	}
	return interval{0, 1}
}

// restrict reports whether the factor can still be something.
func (b *box) restrict(f factor, to interval) bool {
	before := b.of(f)
	if to = to.intersect(before); to != before {
		b.narrowed[representative(f)] = to
		b.changes++
	}
	return !to.empty()
}

// product returns the range of a term, without the factor at one place if that is not -1.
func (b *box) product(t wholeTerm, without int) interval {
	product := point(float64(t.coefficient))
	for i, f := range t.factors {
		if i != without {
			product = product.times(b.of(f))
		}
	}
	return product
}

// obey narrows the box to an inequality or its negation, and reports whether anything is left.
func (b *box) obey(i inequality, holds bool) bool {
	sign, least, endless := point(1), float64(i.constant), 0
	if !holds {
		sign, least = point(-1), 1-least
	}
	lows := make([]float64, len(i.terms))
	for j, t := range i.terms {
		if lows[j] = b.product(t, -1).times(sign).low; math.IsInf(lows[j], 0) {
			endless++
		} else {
			least = below(least + lows[j])
		}
	}
	for j, t := range i.terms {
		others := least
		switch isEndless := math.IsInf(lows[j], 0); {
		case endless == 0:
			others -= lows[j]
		case endless > 1 || !isEndless:
			continue
		}
		for k, f := range t.factors {
			if !b.restrict(f, b.product(t, k).times(sign).solve(-others)) {
				return false
			}
		}
	}
	return endless > 0 || least <= 0
}

// Narrowing may stop at any time and stay right, so these only bound its time and its stack.
const (
	maxNarrowings = 20_000_000
	maxRounds     = 20
	maxDepth      = 1000
)

// narrower narrows boxes to the draft's constraints.
type narrower struct {
	*System
	draft *formula.Formula
	spent int
}

// narrowToAll repeats the rules until they change nothing, and reports whether anything is left.
func (n *narrower) narrowToAll(b *box, rules []rule) bool {
	for round := 0; round < maxRounds && n.spent <= maxNarrowings; round++ {
		before := b.changes
		for _, r := range rules {
			if !n.narrow(b, r.root, 0) {
				return false
			}
		}
		if b.changes == before {
			break
		}
	}
	return true
}

func (n *narrower) narrow(b *box, r formula.Ref, depth int) bool {
	if n.spent++; n.spent > maxNarrowings || depth > maxDepth {
		return true
	}
	if r.IsLit() {
		i := n.inequalities[r.Lit().Var()]
		n.spent += len(i.terms)
		return b.obey(i, !r.Negated())
	}
	operands := n.draft.Operands(r)
	narrowTo := func(b *box, operand int, negated bool) bool {
		return n.narrow(b, operands[operand].NotIf(negated), depth+1)
	}
	switch op := n.draft.Op(r); {
	case op == formula.Xor: // of two operands, as <=> makes it
		return b.either(2, func(b *box, first int) bool {
			return narrowTo(b, 0, first == 0) && narrowTo(b, 1, (first == 0) == r.Negated())
		})
	case (op == formula.Or) != r.Negated():
		return b.either(len(operands), func(b *box, i int) bool { return narrowTo(b, i, r.Negated()) })
	}
	for i := range operands {
		if !narrowTo(b, i, r.Negated()) {
			return false
		}
	}
	return true
}

// either narrows the box to what is left in any of some cases, and reports whether anything is.
func (b *box) either(cases int, narrow func(b *box, which int) bool) bool {
	var common *box
	for which := range cases {
		switch inner := b.inner(); {
		case !narrow(inner, which):
		case common == nil:
			common = inner
		default:
			for f, known := range common.narrowed {
				common.narrowed[f] = known.hull(inner.of(f))
			}
		}
	}
	if common == nil {
		return false
	}
	for f, known := range common.narrowed {
		b.restrict(f, known)
	}
	return true
}

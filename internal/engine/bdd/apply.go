package bdd

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
)

// MaxLevels is the number of levels that the recursion of an operation has stack for.
const MaxLevels = 20 * deep.Limit

// at returns the children of e by a variable that is not below its first.
func (m *Manager) at(e Edge, level Level) (low, high Edge) {
	if n := &m.nodes[e>>1]; n.level == level {
		return n.low ^ e&1, n.high ^ e&1
	}
	return e, e
}

// And returns the conjunction of f and g.
func (m *Manager) And(f, g Edge) Edge {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == True || f == g:
		return g
	case f == False || f == g.Not():
		return False
	}
	if known := m.memo(f, g, False); known.f == f && known.g == g && known.h == False {
		return known.result
	}
	if !m.step() {
		return False
	}
	level := min(m.Level(f), m.Level(g))
	f0, f1 := m.at(f, level)
	g0, g1 := m.at(g, level)
	var result Edge
	switch low, high := m.And(f0, g0), m.And(f1, g1); { // an operand that is the result spares a search for it
	case low == f0 && high == f1:
		result = f
	case low == g0 && high == g1:
		result = g
	default:
		result = m.Decision(level, low, high)
	}
	*m.memo(f, g, False) = memo{f, g, False, result}
	return result
}

// Or returns the disjunction of f and g.
func (m *Manager) Or(f, g Edge) Edge { return m.And(f.Not(), g.Not()).Not() }

// Xor returns the parity of f and g.
func (m *Manager) Xor(f, g Edge) Edge {
	return m.If(min(f, g)&^1, max(f, g)|1, max(f, g)&^1) ^ (f^g)&1
}

// If returns the function that is g where f holds, and elsewhere h.
func (m *Manager) If(f, g, h Edge) Edge {
	if f&1 == 1 {
		f, g, h = f.Not(), h, g
	}
	switch {
	case f == True || g == h:
		return g
	case g == True || g == f:
		return m.Or(f, h)
	case g == False || g == f.Not():
		return m.And(f.Not(), h)
	case h == False || h == f:
		return m.And(f, g)
	case h == True || h == f.Not():
		return m.Or(f.Not(), g)
	}
	sign := h & 1
	g, h = g^sign, h^sign
	if known := m.memo(f, g, h); known.f == f && known.g == g && known.h == h {
		return known.result ^ sign
	}
	if !m.step() {
		return False
	}
	level := min(m.Level(f), m.Level(g), m.Level(h))
	f0, f1 := m.at(f, level)
	g0, g1 := m.at(g, level)
	h0, h1 := m.at(h, level)
	result := m.Decision(level, m.If(f0, g0, h0), m.If(f1, g1, h1))
	*m.memo(f, g, h) = memo{f, g, h, result}
	return result ^ sign
}

// Exists returns f with the variables of the hidden levels quantified away.
func (m *Manager) Exists(f Edge, hidden []bool) Edge {
	const unknown = ^Edge(0)
	images := slices.Repeat([]Edge{unknown}, int(f|1)+1)
	images[True], images[False] = True, False
	var image func(e Edge) Edge
	image = func(e Edge) Edge {
		if images[e] == unknown && m.step() {
			low, high := m.Children(e)
			if level := m.Level(e); hidden[level] {
				images[e] = m.Or(image(low), image(high))
			} else {
				images[e] = m.Decision(level, image(low), image(high))
			}
		}
		if m.Err != nil {
			return False
		}
		return images[e]
	}
	return image(f)
}

// Gate applies the operator of f's gate r, without r's sign, to operands that it may reorder.
func (m *Manager) Gate(f *formula.Formula, r formula.Ref, operands []Edge) Edge {
	// From the bottom up, each operand only adds nodes on top of what is there.
	slices.SortFunc(operands, func(a, b Edge) int { return cmp.Or(cmp.Compare(m.Level(b), m.Level(a)), cmp.Compare(a, b)) })
	result, join := False, m.Or
	switch f.Op(r) {
	case formula.Between:
		least, most := f.Bounds(r)
		return m.between(least, most, operands)
	case formula.And:
		result, join = True, m.And
	case formula.Xor:
		join = m.Xor
	}
	for _, operand := range operands {
		result = join(operand, result)
	}
	return result
}

func (m *Manager) between(least, most int, operands []Edge) Edge {
	n := len(operands)
	highest := most // above it the answer no longer changes
	if most == n {
		highest = least - 1
	}
	rest := make([]Edge, max(highest, 0)+2) // by the number of true operands above
	for trues := range rest {
		rest[trues] = True.NotIf(trues < least || trues > most)
	}
	// A sum repeats an operand for its coefficient, and such a run is one step.
	for below := 0; below < n; {
		operand, repeats := operands[below], 0
		for ; below < n && operands[below] == operand; below++ {
			repeats++
		}
		lowest := least - below // nor does it change below this
		if least == 0 {
			lowest = most - below + 1
		}
		for trues := max(lowest, 0); trues <= min(highest, n-below) && m.Err == nil; trues++ {
			rest[trues] = m.If(operand, rest[min(trues+repeats, len(rest)-1)], rest[trues])
		}
	}
	return rest[0]
}

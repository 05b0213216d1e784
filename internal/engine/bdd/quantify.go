package bdd

import "github.com/cfsat/cfsat/formula"

// AndExists returns the conjunction of f and g with the variables of a cube quantified
// away, and never builds the conjunction itself. A cube is a conjunction of variables.
func (m *Manager) AndExists(f, g, cube Edge) Edge {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == False || g == False || f == g.Not():
		return False
	case g == True:
		return True
	case f == g:
		f = True
	}
	level := min(m.Level(f), m.Level(g))
	for m.Level(cube) < level {
		_, cube = m.Children(cube)
	}
	if cube == True {
		return m.And(f, g)
	}
	key := cube.Not() // the last operand of a remembered If is never negated
	if known := m.memo(f, g, key); known.f == f && known.g == g && known.h == key {
		return known.result
	}
	if !m.step() {
		return False
	}
	f0, f1 := m.at(f, level)
	g0, g1 := m.at(g, level)
	result := m.AndExists(f0, g0, cube)
	if m.Level(cube) != level {
		result = m.Decision(level, result, m.AndExists(f1, g1, cube))
	} else if result != True {
		result = m.Or(result, m.AndExists(f1, g1, cube))
	}
	*m.memo(f, g, key) = memo{f, g, key, result}
	return result
}

// Surveyor measures diagrams.
type Surveyor struct {
	nodes, levels []uint32 // the survey that last met each
	surveys       uint32
	pending       []Edge
}

// Survey returns the levels on which e depends, in no order, and the number of its nodes.
func (s *Surveyor) Survey(m *Manager, e Edge) (levels []Level, size int) {
	s.nodes = append(s.nodes, make([]uint32, max(m.Len()-len(s.nodes), 0))...)
	s.surveys++
	s.nodes[0] = s.surveys
	meet := func(e Edge) {
		if s.nodes[e>>1] != s.surveys {
			s.nodes[e>>1], s.pending = s.surveys, append(s.pending, e)
		}
	}
	for meet(e); len(s.pending) > 0; size++ {
		n := m.nodes[s.pending[len(s.pending)-1]>>1]
		s.pending = s.pending[:len(s.pending)-1]
		if int(n.level) >= len(s.levels) {
			s.levels = append(s.levels, make([]uint32, int(n.level)+1-len(s.levels))...)
		}
		if s.levels[n.level] != s.surveys {
			s.levels[n.level], levels = s.surveys, append(levels, n.level)
		}
		meet(n.low)
		meet(n.high)
	}
	return levels, size
}

// Build returns the function of a subformula that shares few gates, given the level of each variable.
func (m *Manager) Build(f *formula.Formula, r formula.Ref, levels []Level) Edge {
	if r.IsLit() {
		return m.Variable(levels[r.Lit().Var()]).NotIf(r.Negated())
	}
	var operands []Edge
	for _, operand := range f.Operands(r) {
		operands = append(operands, m.Build(f, operand, levels))
	}
	return m.Gate(f, r, operands).NotIf(r.Negated())
}

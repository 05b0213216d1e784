package dense

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Encoders spell a choice among several things in two ways: a variable for each,
// of which exactly one is true, or a few bits that always occur together. Read
// back as one choice, most clauses about it only say that two values conflict.

// maxBits is how many variables may spell a choice in binary.
const maxBits = 5

// group is a set of variables, with the values that they can take together.
type group struct {
	vars   []Var
	values []uint64 // in each, bit i is the value of vars[i]
}

// where returns the values, as a set of their indices, that make vars[i] true or false.
func (g *group) where(i int, truth bool) (set uint64) {
	for j, value := range g.values {
		if value>>i&1 == 1 == truth {
			set |= 1 << j
		}
	}
	return set
}

func (g *group) all() uint64 { return 1<<len(g.values) - 1 }

// anyValues returns a group whose variables are not tied to each other.
func anyValues(vars ...Var) group {
	g := group{vars, make([]uint64, 1<<len(vars))}
	for i := range g.values {
		g.values[i] = uint64(i)
	}
	return g
}

// singleGroups gives each variable a group of its own.
func singleGroups(p *reduce.Clauses) []group {
	groups := make([]group, len(p.Variables))
	for v := range groups {
		groups[v] = anyValues(Var(v))
	}
	return groups
}

// findGroups puts each variable into one group. Any such partition has the same models.
func findGroups(p *reduce.Clauses) []group {
	grouped := make([]bool, len(p.Variables))
	groups := exactlyOnes(p, grouped)
	var neighbourhoods lists.Table[uint32]
	var twins [][]Var
	for v, row := range neighbours(p) {
		if grouped[v] {
			continue
		}
		i, added := neighbourhoods.Intern(row...)
		if added {
			twins = append(twins, nil)
		}
		twins[i] = append(twins[i], Var(v))
	}
	for _, vars := range twins {
		size := len(vars)
		if size > maxBits {
			size = 1
		}
		for part := range slices.Chunk(vars, size) {
			groups = append(groups, anyValues(part...))
		}
	}
	return groups
}

// matrix is a square of bits.
type matrix [][]uint32

func newMatrix(n int) matrix {
	width := n/32 + 1
	return slices.Collect(slices.Chunk(make([]uint32, n*width), width))
}

func (m matrix) set(i, j int32)      { m[i][j/32] |= 1 << (j % 32) }
func (m matrix) has(i, j int32) bool { return m[i][j/32]>>(j%32)&1 == 1 }

// neighbours joins each variable to itself and to those that share a clause with it.
func neighbours(p *reduce.Clauses) matrix {
	m := newMatrix(len(p.Variables))
	for v := range int32(len(m)) {
		m.set(v, v)
	}
	for _, clause := range p.List {
		for _, a := range clause {
			for _, b := range clause {
				m.set(int32(a.Var()), int32(b.Var()))
			}
		}
	}
	return m
}

// exactlyOnes returns groups for disjoint clauses whose literals exclude each other.
func exactlyOnes(p *reduce.Clauses, grouped []bool) (groups []group) {
	excludes := newMatrix(2 * len(p.Variables))
	for _, clause := range p.List {
		if len(clause) == 2 {
			excludes.set(int32(clause[0].Not()), int32(clause[1].Not()))
		}
	}
candidates:
	for _, clause := range p.List {
		if len(clause) < 2 {
			continue
		}
		for i, a := range clause {
			if grouped[a.Var()] || slices.ContainsFunc(clause[i+1:], func(b Lit) bool { return !excludes.has(int32(a), int32(b)) }) {
				continue candidates
			}
		}
		var g group
		var none uint64
		for i, l := range clause {
			if grouped[l.Var()], g.vars = true, append(g.vars, l.Var()); l.Negated() {
				none |= 1 << i
			}
		}
		for i := range clause {
			g.values = append(g.values, none^1<<i)
		}
		groups = append(groups, g)
	}
	return groups
}

// term is a part of a clause: that a group takes one of a set of its values.
type term struct {
	group  int
	values uint64
}

// translator turns clauses of literals into clauses of terms.
type translator struct {
	groups []group
	terms  []term // of each literal
	clause []term
}

func newTranslator(numVars int, groups []group) *translator {
	t := &translator{groups: groups, terms: make([]term, 2*numVars)}
	for number, g := range groups {
		for i, v := range g.vars {
			t.terms[v.Lit(true)], t.terms[v.Lit(false)] = term{number, g.where(i, true)}, term{number, g.where(i, false)}
		}
	}
	return t
}

// translate returns a term for each group of a clause, or none if it always holds.
// The next call overwrites them.
func (t *translator) translate(clause []Lit) []term {
	t.clause = t.clause[:0]
	for _, l := range clause {
		next := t.terms[l]
		i := slices.IndexFunc(t.clause, func(other term) bool { return other.group == next.group })
		if i < 0 {
			i = len(t.clause)
			t.clause = append(t.clause, next)
		}
		if t.clause[i].values |= next.values; t.clause[i].values == t.groups[next.group].all() {
			return nil
		}
	}
	return t.clause
}

// dropImpossible removes the values that a clause within their group rules out.
func dropImpossible(p *reduce.Clauses, groups []group) {
	t, impossible := newTranslator(len(p.Variables), groups), make([]uint64, len(groups))
	for _, clause := range p.List {
		if terms := t.translate(clause); len(terms) == 1 {
			impossible[terms[0].group] |= ^terms[0].values
		}
	}
	for number := range groups {
		g := &groups[number]
		var possible []uint64
		for j := range eachBit(g.all() &^ impossible[number]) {
			possible = append(possible, g.values[j])
		}
		g.values = possible
	}
}

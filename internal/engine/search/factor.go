package search

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/decompose"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A long clause puts all its variables into one bag, though all that a part of
// it can tell the rest is one bit: whether it is satisfied. Factoring gives such
// parts variables of their own, which the search can decide. The parts follow a
// decomposition in which each long constraint is a single vertex, so the result
// is about as narrow as that.

// factorer builds a layout from another.
type factorer struct {
	layout
	outline decompose.Outline
	named   lists.Table[Lit] // the disjunctions that have a variable, in its order
}

// Constraints of more than longest literals are cut into parts of about partSize.
const (
	longest  = 4
	partSize = 3
)

// graph returns the graph that joins the variables of each constraint. With
// hubs, a long one is instead a vertex that is joined to its variables.
func (l *layout) graph(hubs bool) *decompose.Graph {
	var groups lists.Lists[int32]
	vertices := int32(len(l.variables))
	var group []int32
	add := func(literals []Lit, hub Var) {
		group = group[:0]
		for _, l := range literals {
			group = append(group, int32(l.Var()))
		}
		if !hubs || !l.factors(literals) {
			groups.Append(group...)
			return
		}
		if hub == noGate {
			hub = Var(vertices)
			vertices++
		}
		for _, v := range group {
			groups.Append(int32(hub), v)
		}
	}
	for _, literals := range slices.Concat(l.clauses, l.exclusions) {
		add(literals, noGate)
	}
	for _, g := range l.gates {
		for _, clause := range g.clauses {
			add(clause, g.output)
		}
	}
	return decompose.New(int(vertices), &groups)
}

// factors reports whether a constraint is to be cut. A part with a hidden
// variable would be hidden too, and could not be decided.
func (l *layout) factors(literals []Lit) bool {
	return len(literals) > longest && !slices.ContainsFunc(literals, func(m Lit) bool { return l.variables[m.Var()].Hidden })
}

// factored cuts the long constraints along a decomposition of l.graph(true).
func (l *layout) factored(tree *decompose.Tree) *layout {
	f := factorer{layout: layout{variables: slices.Clone(l.variables)}, outline: tree.Outline()}
	for _, g := range l.gates {
		f.addGate(g)
	}
	for _, clause := range l.clauses {
		if l.factors(clause) {
			clause = f.shorten(clause, false)
		}
		f.clauses = append(f.clauses, clause)
	}
	for _, group := range l.exclusions {
		if l.factors(group) {
			f.clauses = reduce.AppendPairs(f.clauses, f.shorten(group, true))
		} else {
			f.exclusions = append(f.exclusions, group)
		}
	}
	return &f.layout
}

func (f *factorer) addGate(g gate) {
	clauses := slices.Clone(g.clauses)
	for i, clause := range g.clauses {
		if !f.factors(clause) {
			continue
		}
		at := slices.IndexFunc(clause, func(l Lit) bool { return l.Var() == g.output })
		inputs := f.shorten(slices.Delete(slices.Clone(clause), at, at+1), false)
		if isDisjunction(g.clauses, clause, clause[at]) {
			clauses = disjunction(clause[at].Not(), inputs)
			break
		}
		clauses[i] = append(inputs, clause[at])
	}
	f.gates = append(f.gates, gate{g.output, clauses})
}

// isDisjunction reports whether the clauses are just the long one, and for each
// of its inputs one that makes its output literal false.
func isDisjunction(clauses [][]Lit, long []Lit, output Lit) bool {
	inputs := map[Lit]bool{}
	for _, clause := range clauses {
		if len(clause) == 2 && slices.Contains(clause, output.Not()) {
			inputs[(clause[0] ^ clause[1] ^ output.Not()).Not()] = true
		}
	}
	return len(clauses) == len(long) && !slices.ContainsFunc(long, func(l Lit) bool { return l != output && !inputs[l] })
}

// disjunction returns the clauses that make output the disjunction of the inputs.
func disjunction(output Lit, inputs []Lit) [][]Lit {
	clauses := [][]Lit{append(slices.Clone(inputs), output.Not())}
	for _, input := range inputs {
		clauses = append(clauses, []Lit{input.Not(), output})
	}
	return clauses
}

// shorten returns a few literals with the same disjunction, joining those that
// are nearest in the outline first. If exclusive, it also says of each part that
// at most one of its literals is true.
func (f *factorer) shorten(literals []Lit, exclusive bool) []Lit {
	sorted := slices.SortedFunc(slices.Values(literals), func(a, b Lit) int {
		return cmp.Compare(f.outline.Place(int32(a.Var())), f.outline.Place(int32(b.Var())))
	})
	type part struct {
		literals []Lit
		meeting  int32 // with the part before it
	}
	var parts []part
	joinDownTo := func(meeting int32) {
		for n := len(parts); n > 1 && parts[n-1].meeting >= meeting; n-- {
			left, right := f.name(parts[n-2].literals, exclusive), f.name(parts[n-1].literals, exclusive)
			parts[n-2].literals, parts = slices.Concat(left, right), parts[:n-1]
		}
	}
	for i, l := range sorted {
		meeting := int32(-1)
		if i > 0 {
			meeting = f.outline.Meeting(int32(sorted[i-1].Var()), int32(l.Var()))
		}
		joinDownTo(meeting)
		parts = append(parts, part{[]Lit{l}, meeting})
	}
	joinDownTo(-1)
	return parts[0].literals
}

// name replaces a part that has grown long by one literal.
func (f *factorer) name(literals []Lit, exclusive bool) []Lit {
	if len(literals) < partSize {
		return literals
	}
	if exclusive {
		f.clauses = reduce.AppendPairs(f.clauses, literals)
	}
	first := len(f.variables) - f.named.Len()
	i, added := f.named.Intern(literals...)
	if added {
		f.addDisjunction(literals)
	}
	return []Lit{Var(first + int(i)).Lit(true)}
}

package search

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Literals that exclude the same others are twins, and the others need to know only
// whether one of them is true. A gate that says so takes their place, and may have
// twins in turn. This is bounded variable addition (Manthey, Heule and Biere, 2012)
// with both halves of each definition, so that the count stays.

// contraction is a layout whose binary clauses are being shared out.
type contraction struct {
	layout
	pairs [][]Lit
}

// contracted returns a layout with gates for twins, or nil unless that halves the binary clauses.
func (l *layout) contracted() *layout {
	const mostRounds = 32
	c := contraction{layout: layout{variables: slices.Clone(l.variables), gates: slices.Clip(l.gates)}}
	var long [][]Lit
	for _, clause := range l.clauses {
		if len(clause) == 2 {
			c.pairs = append(c.pairs, clause)
		} else {
			long = append(long, clause)
		}
	}
	for _, group := range l.exclusions {
		c.pairs = reduce.AppendPairs(c.pairs, group)
	}
	before := len(c.pairs)
	for range mostRounds {
		if !c.mergeTwins() {
			break
		}
	}
	if 2*(len(c.pairs)+len(c.clauses)) >= before {
		return nil
	}
	c.exclusions, c.pairs = reduce.Exclusions(2*len(c.variables), append(c.pairs, c.clauses...))
	c.clauses = slices.Concat(c.pairs, long)
	return &c.layout
}

// twins returns the classes of shown literals that exclude the same two or more others.
// Either all members of a class exclude each other too, or none do.
func (c *contraction) twins() (classes [][]Lit) {
	excluded := lists.Build(2*len(c.variables), func(add func(int32, Lit)) {
		for _, pair := range c.pairs {
			add(int32(pair[0].Not()), pair[1].Not())
			add(int32(pair[1].Not()), pair[0].Not())
		}
	})
	var neighbourhoods lists.Table[Lit]
	var others []Lit
	for l := range Lit(excluded.Len()) {
		if c.variables[l.Var()].Hidden {
			continue
		}
		for _, self := range [][]Lit{nil, {l}} {
			others = append(append(others[:0], excluded.Of(int32(l))...), self...)
			slices.Sort(others)
			class, added := neighbourhoods.Intern(slices.Compact(others)...)
			if added {
				classes = append(classes, nil)
			}
			if !slices.Contains(classes[class][max(0, len(classes[class])-1):], l.Not()) {
				classes[class] = append(classes[class], l)
			}
		}
	}
	for i, class := range classes {
		neighbourhood := neighbourhoods.Of(int32(i))
		if outside := len(neighbourhood); outside < 2 || outside < 2+len(class) && slices.Contains(neighbourhood, class[0]) {
			classes[i] = nil
		}
	}
	return slices.DeleteFunc(classes, func(class []Lit) bool { return len(class) < 2 })
}

// mergeTwins gives each class a gate, and reports whether there was any.
func (c *contraction) mergeTwins() bool {
	gates := map[Lit]Lit{}
	for _, class := range c.twins() {
		output := c.addDisjunction(class)
		for _, l := range class {
			gates[l] = output
		}
	}
	var merged lists.Table[Lit]
	for _, pair := range c.pairs {
		image := [2]Lit(pair)
		for i, l := range image {
			if gate, has := gates[l.Not()]; has {
				image[i] = gate.Not()
			}
		}
		if image[0] == image[1] {
			c.clauses = append(c.clauses, pair)
		} else {
			merged.Intern(min(image[0], image[1]), max(image[0], image[1]))
		}
	}
	c.pairs = make([][]Lit, merged.Len())
	for i := range c.pairs {
		c.pairs[i] = merged.Of(int32(i))
	}
	return len(gates) > 0
}

// addDisjunction adds an optional gate that is true if any of some shown literals is.
func (l *layout) addDisjunction(inputs []Lit) (output Lit) {
	holds := func(m Lit) bool { return l.variables[m.Var()].Sample != m.Negated() }
	output = Var(len(l.variables)).Lit(true)
	l.variables = append(l.variables, reduce.Variable{Sample: slices.ContainsFunc(inputs, holds)})
	l.gates = append(l.gates, gate{output.Var(), disjunction(output, inputs)})
	return output
}

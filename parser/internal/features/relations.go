package features

import (
	"fmt"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// appendRules adds what a group demands. It states a bound as one gate, never as pairs of exclusions.
func (m *Model) appendRules(rules []formula.Ref, g *Group) []formula.Ref {
	b := m.builder
	relate := func(at source.Place, words func() string, parts ...formula.Ref) {
		if rules = append(rules, parts...); m.Explains {
			m.Constraints = append(m.Constraints, reading.Constraint{Root: b.And(parts...), At: at, Text: words(), InTree: true})
		}
	}
	for _, member := range g.members {
		at, words := m.places[member.Lit().Var()], func() string { return m.childInWords(member, g) }
		switch {
		case g.parent == formula.True:
			relate(at, words, member)
		case g.least == all:
			relate(at, words, b.Implies(member, g.parent), b.Implies(g.parent, member))
		default:
			relate(at, words, b.Implies(member, g.parent))
		}
	}
	atLeast := func() string { return m.boundInWords(g, "needs at least", g.least) }
	switch {
	case g.least == 1:
		relate(g.place, atLeast, b.Or(append([]formula.Ref{g.parent.Not()}, g.members...)...))
	case g.least > 1:
		relate(g.place, atLeast, b.Implies(g.parent, b.Between(g.least, len(g.members), g.members...)))
	}
	// Without the parent there is no member, so the upper bound holds either way.
	if g.most < len(g.members) {
		relate(g.place, func() string { return m.boundInWords(g, "allows at most", g.most) }, b.Between(0, g.most, g.members...))
	}
	return rules
}

func (m *Model) childInWords(child formula.Ref, g *Group) string {
	if g.parent == formula.True {
		return m.Feature(child).Name + " is the root"
	}
	kind := "a"
	switch g.Bounds {
	case Mandatory:
		kind = "a mandatory"
	case Optional:
		kind = "an optional"
	}
	return fmt.Sprintf("%s is %s child of %s", m.Feature(child).Name, kind, m.Feature(g.parent).Name)
}

func (m *Model) boundInWords(g *Group, demand string, bound int) string {
	const mostListed = 8
	var names []string
	for _, member := range g.members[:min(len(g.members), mostListed)] {
		names = append(names, m.Feature(member).Name)
	}
	if len(g.members) > mostListed {
		names[mostListed-1] = fmt.Sprintf("%d more", len(g.members)-mostListed+1)
	}
	list := names[len(names)-1]
	if len(names) > 1 {
		list = strings.Join(names[:len(names)-1], ", ") + " and " + list
	}
	return fmt.Sprintf("%s %s %d of %s", m.Feature(g.parent).Name, demand, bound, list)
}

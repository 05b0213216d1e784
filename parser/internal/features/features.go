// Package features turns a tree of features and its constraints into a formula,
// for all the formats of feature models.
package features

import (
	"math"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// Bounds say how many members of a group a selected parent has.
type Bounds struct{ least, most int }

const (
	all       = -1 // as least
	unbounded = math.MaxInt32
)

// The groups that have names.
var (
	Mandatory   = Bounds{all, unbounded}
	Optional    = Bounds{0, unbounded}
	Alternative = Bounds{1, 1}
	Or          = Bounds{1, unbounded}
)

// ParseBounds reads two whole numbers, of which the second may be "*".
func ParseBounds(least, most string, at source.Place) (Bounds, error) {
	if !reading.IsDigits(least) || !reading.IsDigits(most) && most != "*" {
		return Bounds{}, at.Errorf("a group's bounds must be whole numbers, or * for the upper one")
	}
	number := func(digits string) int {
		if n, err := strconv.ParseInt(digits, 10, 32); err == nil {
			return int(n)
		}
		return unbounded
	}
	return Bounds{number(least), number(most)}, nil
}

// Group is some children of a feature.
type Group struct {
	Bounds
	place   source.Place
	parent  formula.Ref
	members []formula.Ref
}

// Model gathers features, each a variable, and the rules among them.
type Model struct {
	reading.Result
	builder     *formula.Builder
	names       []string
	features    map[string]formula.Ref
	groups      []*Group
	constraints []formula.Ref
}

// New returns an empty model whose constraints will be gates of b.
func New(b *formula.Builder) *Model { return &Model{builder: b, features: map[string]formula.Ref{}} }

// Group starts a group below a feature.
func (m *Model) Group(parent formula.Ref, bounds Bounds, at source.Place) *Group {
	g := &Group{Bounds: bounds, place: at, parent: parent}
	m.groups = append(m.groups, g)
	return g
}

// Top returns the group for the root, which every product has.
func (m *Model) Top(at source.Place) *Group { return m.Group(formula.True, Mandatory, at) }

// Empty reports whether the group has no member yet.
func (g *Group) Empty() bool { return len(g.members) == 0 }

// Add makes a feature the next variable and a member of a group.
func (m *Model) Add(name string, g *Group, at source.Place) (formula.Ref, error) {
	if _, taken := m.features[name]; taken {
		return 0, at.Errorf("there is already a feature called %q", source.Clip(name))
	}
	if name == "" {
		return 0, at.Errorf("this feature has no name")
	}
	feature := formula.Var(len(m.names)).Ref()
	m.names, m.features[name], g.members = append(m.names, name), feature, append(g.members, feature)
	return feature, nil
}

// Find returns the feature that a constraint names.
func (m *Model) Find(name string, at source.Place) (formula.Ref, error) {
	feature, known := m.features[name]
	if !known {
		return 0, at.Errorf("%s", spell.Unknown("feature", name, slices.Values(m.names)))
	}
	return feature, nil
}

// Require adds a constraint.
func (m *Model) Require(constraint formula.Ref) { m.constraints = append(m.constraints, constraint) }

// Finish returns the formula whose models are the products.
func (m *Model) Finish() *reading.Result {
	var rules []formula.Ref
	var unmet *Group
	for _, g := range m.groups {
		if rules = g.appendRules(rules, m.builder); unmet == nil && !g.Empty() && g.least > min(g.most, len(g.members)) {
			unmet = g
		}
	}
	if unmet != nil {
		m.Warn(unmet.place.Errorf("no choice among these %d features meets the group's bounds, so no product has their parent", len(unmet.members)))
	}
	m.Formula = m.builder.Build(formula.Named(m.names...), m.builder.And(append(rules, m.constraints...)...))
	return &m.Result
}

// appendRules states a bound as one gate, never as pairs of exclusions.
func (g *Group) appendRules(rules []formula.Ref, b *formula.Builder) []formula.Ref {
	switch {
	case g.Empty():
		return rules
	case g.parent == formula.True:
		return append(rules, g.members...)
	}
	for _, member := range g.members {
		if rules = append(rules, b.Implies(member, g.parent)); g.least == all {
			rules = append(rules, b.Implies(g.parent, member))
		}
	}
	switch {
	case g.least == 1:
		rules = append(rules, b.Or(append([]formula.Ref{g.parent.Not()}, g.members...)...))
	case g.least > 1:
		rules = append(rules, b.Implies(g.parent, b.Between(g.least, len(g.members), g.members...)))
	}
	// Without the parent there is no member, so the upper bound holds either way.
	if g.most < len(g.members) {
		rules = append(rules, b.Between(0, g.most, g.members...))
	}
	return rules
}

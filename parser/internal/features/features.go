// Package features turns a tree of features and its constraints into a formula,
// for all the formats of feature models.
package features

import (
	"math"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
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
	shown   *detail.Group // nil if each member is simply mandatory or optional
}

// Model gathers features, each a variable, and the rules among them.
type Model struct {
	reading.Result
	// Explains is set if each constraint is to keep its place and its text.
	Explains    bool
	builder     *formula.Builder
	names       []string
	places      []source.Place // of the features
	features    map[string]formula.Ref
	groups      []*Group
	constraints []formula.Ref
	warned      map[string]bool // by format
}

// New returns an empty model whose constraints will be gates of b.
func New(b *formula.Builder, options reading.Options) *Model {
	return &Model{Explains: options.Constraints, builder: b, features: map[string]formula.Ref{}, warned: map[string]bool{}}
}

// Expect makes room in an empty model for that many features, which spares a large one repeated copying.
func (m *Model) Expect(features int) {
	m.features, m.names = make(map[string]formula.Ref, features), make([]string, 0, features)
	m.Features, m.places = make([]*detail.Feature, 0, features), make([]source.Place, 0, features)
	m.builder.Grow(2*features, 5*features)
}

// WarnOnce warns of the first oddity of its kind.
func (m *Model) WarnOnce(at source.Place, format string, args ...any) {
	if !m.warned[format] {
		m.warned[format] = true
		m.Warn(at.Errorf(format, args...))
	}
}

// Group starts a group below a feature.
func (m *Model) Group(parent formula.Ref, bounds Bounds, at source.Place) *Group {
	g := &Group{Bounds: bounds, place: at, parent: parent}
	if bounds != Mandatory && bounds != Optional {
		g.shown = &detail.Group{Least: bounds.least}
	}
	m.groups = append(m.groups, g)
	return g
}

// Top returns the group for the root, which every product has.
func (m *Model) Top(at source.Place) *Group { return m.Group(formula.True, Mandatory, at) }

// Empty reports whether the group has no member yet.
func (g *Group) Empty() bool { return len(g.members) == 0 }

// Add makes a feature the next variable and a member of a group.
func (m *Model) Add(name string, g *Group, at source.Place) (formula.Ref, error) {
	if m.Has(name) {
		return 0, at.Errorf("there is already a feature called %q", source.Clip(name))
	}
	if name == "" {
		return 0, at.Errorf("this feature has no name")
	}
	node := &detail.Feature{Name: name, Var: formula.Var(len(m.names)), Mandatory: g.Bounds == Mandatory}
	if g.parent != formula.True {
		node.Parent = m.Feature(g.parent)
		node.Parent.Children = append(node.Parent.Children, node)
	}
	if node.Group = g.shown; g.shown != nil {
		g.shown.Members, g.shown.Most = append(g.shown.Members, node), min(g.most, len(g.members)+1)
	}
	feature := node.Var.Ref()
	m.names, m.features[name], g.members = append(m.names, name), feature, append(g.members, feature)
	m.Features, m.places = append(m.Features, node), append(m.places, at)
	return feature, nil
}

// Feature returns the node of a feature, for its reader to describe.
func (m *Model) Feature(feature formula.Ref) *detail.Feature { return m.Features[feature.Lit().Var()] }

// PlaceOf returns where a feature is declared.
func (m *Model) PlaceOf(feature *detail.Feature) source.Place { return m.places[feature.Var] }

// Has reports whether a feature has that name.
func (m *Model) Has(name string) bool {
	_, known := m.features[name]
	return known
}

// Find returns the feature that a constraint names.
func (m *Model) Find(name string, at source.Place) (formula.Ref, error) {
	feature, known := m.features[name]
	if !known {
		return 0, at.Errorf("%s", spell.Unknown("feature", name, slices.Values(m.names)))
	}
	return feature, nil
}

// Require adds a constraint. Its text matters only if the model Explains.
func (m *Model) Require(constraint formula.Ref, at source.Place, text string) {
	m.constraints = append(m.constraints, constraint)
	if m.Explains {
		m.Constraints = append(m.Constraints, reading.Constraint{Root: constraint, At: at, Text: text})
	}
}

// Relate adds a constraint that belongs to the tree.
func (m *Model) Relate(constraint formula.Ref, at source.Place, words string) {
	m.Require(constraint, at, words)
	m.MarkShaping()
}

// MarkShaping notes that the last constraint has a part in the tree, so that it is not one that could be left out.
func (m *Model) MarkShaping() {
	if m.Explains {
		m.Constraints[len(m.Constraints)-1].InTree = true
	}
}

// Finish returns the formula whose models are the products.
func (m *Model) Finish() *reading.Result {
	var rules []formula.Ref
	var unmet *Group
	for _, g := range m.groups {
		if g.Empty() {
			continue
		}
		if rules = m.appendRules(rules, g); unmet == nil && g.least > min(g.most, len(g.members)) {
			unmet = g
		}
	}
	if unmet != nil {
		m.Warn(unmet.place.Errorf("no choice among these %d features meets the group's bounds, so no product has their parent", len(unmet.members)))
	}
	m.Formula = m.builder.Build(formula.Named(m.names...), m.builder.And(append(rules, m.constraints...)...))
	return &m.Result
}

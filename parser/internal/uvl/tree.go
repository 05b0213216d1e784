package uvl

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
)

// maxCopies bounds the features that cardinalities add.
const maxCopies = 1_000_000

// feature is one as it is declared. Below a cardinality, it stands for a feature of the model in each instance.
type feature struct {
	source.Place
	name, kind  string // the kind is a type, or "" for Boolean
	abstract    bool
	attributes  []detail.Attribute
	groups      []*group
	cardinality *cardinality // may be nil
	scope       []*feature   // its ancestors with a cardinality, the outermost first
	added       formula.Ref  // the model's feature, if the scope is empty
}

type group struct {
	source.Place
	features.Bounds
	members []*feature
}

// cardinality says how many instances a selected feature has, each with a copy of its subtree.
type cardinality struct{ least, most int }

// isSingle reports whether the feature is its own one instance.
func (c *cardinality) isSingle() bool { return c.least == 1 && c.most == 1 }

// instances has a number, from 1, for each of some features with a cardinality.
type instances map[*feature]int

// nameIn returns a feature's name in the model, with the numbers of some instances: Disk[2].
func (f *feature) nameIn(numbers instances, of []*feature) string {
	name := f.name
	for _, multiple := range of {
		if !multiple.cardinality.isSingle() {
			name += fmt.Sprintf("[%d]", numbers[multiple])
		}
	}
	return name
}

// size returns how many features of the model f and those below it make, and the one that takes it past a limit, if any does.
func (f *feature) size(limit int) (size int, past *feature) {
	size = 1
	for _, g := range f.groups {
		for _, member := range g.members {
			below, past := member.size(limit)
			if size += below; past != nil || size > limit {
				return 0, cmp.Or(past, member)
			}
		}
	}
	switch c := f.cardinality; {
	case c == nil || c.isSingle():
		return size, nil
	case c.most > limit/size:
		return 0, f
	default:
		return 1 + c.most*size, nil
	}
}

// add puts a feature and all below it into the model.
func (c *composition) add(f *feature, g *features.Group, scope []*feature) (err error) {
	if f.added, err = c.Add(f.nameIn(c.numbers, scope), g, f.Place); err != nil {
		return err
	}
	node := c.Feature(f.added)
	f.scope, node.Abstract, node.Attributes = scope, f.abstract, f.attributes
	if f.kind != "" {
		c.typed = append(c.typed, typed{node, f.kind})
	}
	if f.cardinality == nil {
		return c.addGroups(f, f.added, scope)
	}
	c.hasCardinalities = true
	if scope = append(slices.Clip(scope), f); f.cardinality.isSingle() {
		return c.addGroups(f, f.added, scope)
	}
	return c.addInstances(f, f.added, scope)
}

func (c *composition) addGroups(f *feature, parent formula.Ref, scope []*feature) error {
	for _, g := range f.groups {
		added := c.Group(parent, g.Bounds, g.Place)
		for _, member := range g.members {
			if err := c.add(member, added, scope); err != nil {
				return err
			}
		}
	}
	return nil
}

// addInstances gives the products of the UVL tools' expansion, which has a group of
// n copies for each n. Here the copies are shared, and the first n are selected.
func (c *composition) addInstances(f *feature, parent formula.Ref, scope []*feature) error {
	if slices.ContainsFunc(f.attributes, func(a detail.Attribute) bool { return a.Number != nil }) {
		c.WarnOnce(f.Place, "as in FeatureIDE, the attributes of %q count once, however many instances it has; those of a mandatory child count for each", source.Clip(f.name))
	}
	needed, further := c.Group(parent, features.Mandatory, f.Place), c.Group(parent, features.Optional, f.Place)
	var previous formula.Ref
	for number := 1; number <= f.cardinality.most; number++ {
		g := needed
		if c.numbers[f] = number; number > f.cardinality.least {
			g = further
		}
		instance, err := c.Add(f.nameIn(c.numbers, scope), g, f.Place)
		if err != nil {
			return err
		}
		if c.Feature(instance).Abstract = f.abstract; number > f.cardinality.least+1 {
			c.Relate(c.expression.Builder.Implies(instance, previous), f.Place, c.Feature(instance).Name+" comes only with "+c.Feature(previous).Name)
		}
		if err := c.addGroups(f, instance, scope); err != nil {
			return err
		}
		previous = instance
	}
	return nil
}

// typed is a feature of the model that has a value.
type typed struct {
	*detail.Feature
	kind string
}

// warnOfFreeValues is about the typed features that have no group of values.
func (c *composition) warnOfFreeValues() {
	for _, t := range c.typed {
		if !c.system.Uses(t.Feature) {
			c.WarnOnce(c.PlaceOf(t.Feature), "no constraint depends on the value of the %s %q, so it and any like it count only as selected or not", t.kind, source.Clip(t.Name))
		}
	}
}

// Package featureide reads feature models in FeatureIDE's XML. Like FeatureIDE,
// it warns of an element that it does not know, and goes on without it.
package featureide

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

type reader struct {
	*features.Model
	builder   *formula.Builder
	spellings map[string]int // how many features have each name, the blanks around it aside
}

func isModel(tag string) bool { return tag == "featureModel" || tag == "extendedFeatureModel" }

// Detect reports whether a file is XML with FeatureIDE's root.
func Detect(file *source.File) bool { return isModel(reading.RootTag(file)) }

// Read returns the products of a model.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	top, err := xmltree.Read(file)
	if err != nil {
		return nil, err
	}
	if len(top) != 1 || !isModel(top[0].Tag) {
		return nil, file.Errorf(0, "this is not a FeatureIDE model: its root must be one <featureModel>")
	}
	builder := &formula.Builder{}
	r := reader{features.New(builder, options), builder, map[string]int{}}
	var roots, rules []*xmltree.Element
	for _, section := range r.content(top[0], []string{"struct", "constraints"}) {
		if section.Tag == "struct" {
			roots = append(roots, r.content(section, featureTags)...)
		} else {
			rules = append(rules, r.content(section, []string{"rule"})...)
		}
	}
	if len(roots) != 1 {
		return nil, top[0].Errorf("a model needs one root feature in its <struct>, not %d", len(roots))
	}
	r.countSpellings(roots[0])
	if err := r.feature(roots[0], r.Top(roots[0].Place)); err != nil {
		return nil, err
	}
	for _, rule := range rules {
		if err := r.rule(rule); err != nil {
			return nil, err
		}
	}
	return r.Finish(), nil
}

var (
	featureTags    = []string{"feature", "and", "or", "alt"}
	constraintTags = []string{"var", "not", "conj", "disj", "imp", "eq", "atmost1"}
	describingTags = []string{"description", "graphics", "property", "properties", "attribute", "tags", "calculations", "comments", "featureOrder", "colorSchemes"}
)

// content leaves an element only the children with the expected tags, and returns those.
func (r reader) content(e *xmltree.Element, expected []string) []*xmltree.Element {
	e.Children = slices.DeleteFunc(e.Children, func(child *xmltree.Element) bool {
		isExpected := slices.Contains(expected, child.Tag)
		if !isExpected && !slices.Contains(describingTags, child.Tag) {
			r.WarnOnce(child.Place, "<%s> has no meaning here, so it and any like it are left out, as in FeatureIDE", source.Clip(child.Tag))
		}
		return !isExpected
	})
	return e.Children
}

func (r reader) countSpellings(e *xmltree.Element) {
	if slices.Contains(featureTags, e.Tag) {
		r.spellings[e.Attribute("name")]++
		for _, child := range e.Children {
			r.countSpellings(child)
		}
	}
}

// name drops the blanks around a name, unless they tell two features apart.
func (r reader) name(exact string) string {
	if trimmed := strings.TrimSpace(exact); r.spellings[trimmed] <= 1 {
		return trimmed
	}
	return exact
}

func (r reader) feature(e *xmltree.Element, group *features.Group) error {
	feature, err := r.Add(r.name(e.ExactAttribute("name")), group, e.Place)
	if err != nil {
		return err
	}
	var usual, mandatory *features.Group // of its children
	switch e.Tag {
	case "or":
		usual = r.Group(feature, features.Or, e.Place)
	case "alt":
		usual = r.Group(feature, features.Alternative, e.Place)
	default:
		usual, mandatory = r.Group(feature, features.Optional, e.Place), r.Group(feature, features.Mandatory, e.Place)
	}
	describe(r.Feature(feature), e)
	for _, child := range r.content(e, featureTags) {
		group := usual
		switch mark := child.ExactAttribute("mandatory"); {
		case mandatory == nil: // FeatureIDE also marks members of other groups, to no effect
		case mark == "true":
			group = mandatory
		case mark != "" && mark != "false":
			r.WarnOnce(child.Place, `this feature is optional, as in FeatureIDE: only mandatory="true" counts, not %q`, source.Clip(mark))
		}
		if err := r.feature(child, group); err != nil {
			return err
		}
	}
	return nil
}

func (r reader) rule(e *xmltree.Element) error {
	if n := len(r.content(e, constraintTags)); n != 1 {
		r.WarnOnce(e.Place, "this rule has %d formulas and not one, so it and any like it are left out, as in FeatureIDE", n)
		return nil
	}
	constraint, err := r.constraint(e.Children[0])
	if err != nil {
		return err
	}
	var text strings.Builder
	if r.Explains {
		r.writeRule(&text, e.Children[0], false)
	}
	r.Require(constraint, e.Place, text.String())
	return nil
}

func (r reader) constraint(e *xmltree.Element) (formula.Ref, error) {
	if e.Tag == "var" {
		return r.Find(r.name(e.Text), e.Place)
	}
	if e.Text != "" {
		r.WarnOnce(e.Place, "the text in this <%s> is left out, as in FeatureIDE; a feature's name goes in <var>", e.Tag)
	}
	switch n, arity := len(r.content(e, constraintTags)), arities[e.Tag]; {
	case n < arity:
		return 0, e.Errorf("<%s> cannot have %d operands", e.Tag, n)
	case n > arity && arity > 0:
		r.WarnOnce(e.Place, "this <%s> has %d operands, and those after the first %d are left out, as in FeatureIDE", e.Tag, n, arity)
		e.Children = e.Children[:arity]
	}
	operands := make([]formula.Ref, len(e.Children))
	for i, child := range e.Children {
		var err error
		if operands[i], err = r.constraint(child); err != nil {
			return 0, err
		}
	}
	switch e.Tag {
	case "not":
		return operands[0].Not(), nil
	case "imp":
		return r.builder.Implies(operands[0], operands[1]), nil
	case "eq":
		return r.builder.Iff(operands[0], operands[1]), nil
	case "conj":
		return r.builder.And(operands...), nil
	case "disj":
		return r.builder.Or(operands...), nil
	}
	return r.builder.Between(0, 1, operands...), nil
}

var arities = map[string]int{"not": 1, "imp": 2, "eq": 2}

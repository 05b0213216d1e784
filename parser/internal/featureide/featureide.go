// Package featureide reads feature models in FeatureIDE's XML.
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
	builder *formula.Builder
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
	var roots, rules []*xmltree.Element
	for _, section := range content(top[0]) {
		switch section.Tag {
		case "struct":
			roots = append(roots, content(section)...)
		case "constraints":
			rules = append(rules, content(section)...)
		default:
			return nil, unsupported(section)
		}
	}
	if len(roots) != 1 {
		return nil, top[0].Errorf("a model needs one root feature in its <struct>, not %d", len(roots))
	}
	builder := &formula.Builder{}
	r := reader{features.New(builder, options), builder}
	if err := r.feature(roots[0], r.Top(roots[0].Place)); err != nil {
		return nil, err
	}
	for _, rule := range rules {
		if rule.Tag != "rule" {
			return nil, unsupported(rule)
		}
		constraint, err := r.constraint(rule)
		if err != nil {
			return nil, err
		}
		var text strings.Builder
		if r.Explains {
			writeRule(&text, rule.Children[0], false)
		}
		r.Require(constraint, rule.Place, text.String())
	}
	return r.Finish(), nil
}

// content returns an element's children, without those that only describe.
func content(e *xmltree.Element) []*xmltree.Element {
	e.Children = slices.DeleteFunc(e.Children, func(child *xmltree.Element) bool {
		switch child.Tag {
		case "description", "graphics", "property", "properties", "attribute", "tags", "calculations", "comments", "featureOrder", "colorSchemes":
			return true
		}
		return false
	})
	return e.Children
}

func unsupported(e *xmltree.Element) error {
	return e.Errorf("<%s> is not supported here, and leaving it out could change the answer", source.Clip(e.Tag))
}

func (r reader) feature(e *xmltree.Element, group *features.Group) error {
	feature, err := r.Add(e.Attribute("name"), group, e.Place)
	var usual, mandatory *features.Group // of its children
	switch e.Tag {
	case "and", "feature":
		usual, mandatory = r.Group(feature, features.Optional, e.Place), r.Group(feature, features.Mandatory, e.Place)
	case "or":
		usual = r.Group(feature, features.Or, e.Place)
	case "alt":
		usual = r.Group(feature, features.Alternative, e.Place)
	default:
		return unsupported(e)
	}
	if err != nil {
		return err
	}
	describe(r.Feature(feature), e)
	for _, child := range content(e) {
		group := usual
		switch mark := child.Attribute("mandatory"); {
		case mark != "" && mark != "true" && mark != "false":
			return child.Errorf("mandatory must be true or false, not %q", source.Clip(mark))
		case mark == "true" && mandatory != nil: // FeatureIDE also marks members of other groups, to no effect
			group = mandatory
		}
		if err := r.feature(child, group); err != nil {
			return err
		}
	}
	return nil
}

func (r reader) constraint(e *xmltree.Element) (formula.Ref, error) {
	operands := make([]formula.Ref, len(content(e)))
	for i, child := range e.Children {
		var err error
		if operands[i], err = r.constraint(child); err != nil {
			return 0, err
		}
	}
	switch n := len(operands); {
	case e.Tag == "var" && n == 0:
		return r.Find(strings.TrimSpace(e.Text), e.Place)
	case e.Text != "":
		return 0, e.Errorf("<%s> cannot hold text; a feature's name goes in <var>", source.Clip(e.Tag))
	case (e.Tag == "rule" || e.Tag == "not") && n == 1:
		return operands[0].NotIf(e.Tag == "not"), nil
	case e.Tag == "imp" && n == 2:
		return r.builder.Implies(operands[0], operands[1]), nil
	case e.Tag == "eq" && n == 2:
		return r.builder.Iff(operands[0], operands[1]), nil
	case e.Tag == "conj":
		return r.builder.And(operands...), nil
	case e.Tag == "disj":
		return r.builder.Or(operands...), nil
	case e.Tag == "atmost1":
		return r.builder.Between(0, 1, operands...), nil
	case slices.Contains([]string{"var", "rule", "not", "imp", "eq"}, e.Tag):
		return 0, e.Errorf("<%s> cannot have %d operands", e.Tag, n)
	}
	return 0, unsupported(e)
}

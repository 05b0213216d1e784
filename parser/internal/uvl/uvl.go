// Package uvl reads the Boolean level of the Universal Variability Language.
package uvl

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

const (
	maxLineTokens       = 4_000_000 // a line's tokens are in memory together
	maxAttributeNesting = 100       // participle reads attributes by recursion
)

// sections are in the order that a file must have them.
var sections = []string{"namespace", "include", "imports", "features", "constraints"}

// composition is what a file shares with those that it imports.
type composition struct {
	*features.Model
	expression *syntax.Expression
	includes   *reading.Includes
}

func newComposition(includes *reading.Includes, options reading.Options) composition {
	expression := &syntax.Expression{Language: language()}
	return composition{features.New(&expression.Builder, options), expression, includes}
}

// reader reads one file.
type reader struct {
	composition
	file   *source.File
	prefix string          // of its features' names: the aliases that lead to it
	top    *features.Group // where its root goes

	outline    features.Outline
	section    string
	imports    []*imported
	root       formula.Ref
	rootName   string
	emptyGroup *source.Place // the last line, if that is a group
	waiting    []constraint  // from attributes
}

// Detect reports whether a file is called UVL or begins like it. Taken as text,
// it would be a conjunction of keywords and features.
func Detect(file *source.File) bool {
	if strings.Contains(filepath.Base(file.Name)+".", ".uvl.") {
		return true
	}
	// Comments that UVL does not have are a fault of a model, not a sign of text.
	start := len(strings.TrimRightFunc(file.Text, unicode.IsSpace)) - len(reading.SkipComments(file.Text))
	var first []lexer.Token
	for token := range language().From(file, len(strings.TrimRight(file.Text[:start], " \t"))) {
		if first = append(first, token); len(first) == 3 || first[0].Type != syntax.Name || !slices.Contains(sections, first[0].Value) {
			break
		}
	}
	isOperand := func(t *lexer.Token) bool { return t.Type == syntax.Quoted || isName(t) && reading.IsName(t.Value) }
	switch {
	case len(first) < 3:
		return false
	case first[0].Value == "namespace":
		return isOperand(&first[1])
	}
	opensSection := first[1].Type == syntax.LineEnd && first[2].Pos.Column > first[0].Pos.Column && isOperand(&first[2])
	return opensSection && (first[0].Value == "features" || strings.Contains(file.Text, "features"))
}

// Read returns the products of a model and of those that it imports.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	c := newComposition(&reading.Includes{}, options)
	if err := (&reader{composition: c, file: file, top: c.Top(file.At(0))}).read(); err != nil {
		return nil, err
	}
	return c.Finish(), nil
}

func (r *reader) read() error {
	var pastLimit error
	var open []int // where the brackets of attributes and bounds begin
	ends := func(last *lexer.Token, count int) bool {
		if nesting := syntax.Nesting(last); last.Type == syntax.Mark && nesting > 0 {
			open = append(open, last.Pos.Offset)
		} else if last.Type == syntax.Mark && nesting < 0 && len(open) > 0 {
			open = open[:len(open)-1]
		}
		switch {
		case len(open) > maxAttributeNesting:
			pastLimit = r.file.Errorf(last.Pos.Offset, "attributes nest deeper than the limit of %d", maxAttributeNesting)
		case count > maxLineTokens:
			pastLimit = r.file.Errorf(last.Pos.Offset, "this line has more words and signs than the limit of %d", maxLineTokens)
		}
		return last.Type == syntax.LineEnd || pastLimit != nil
	}
	err := syntax.EachWindow(r.file, language(), ends, func(w *syntax.Window) error {
		if pastLimit != nil {
			return pastLimit
		}
		if _, fault := w.Tokens(); fault == nil && len(open) > 0 {
			return r.file.Errorf(open[len(open)-1], "this bracket is never closed")
		}
		return r.line(w)
	})
	if err != nil {
		return err
	}
	return r.finish()
}

func (r *reader) line(w *syntax.Window) error {
	tokens, fault := w.Tokens()
	if fault != nil {
		return fault
	}
	at := r.file.At(tokens[0].Pos.Offset)
	depth, above, err := r.outline.Enter(tokens[0].Pos.Column, at)
	if above.Group != nil && above.Group.Empty() {
		r.emptyGroup = nil
	}
	if err = cmp.Or(err, r.requireMember()); err != nil {
		return err
	}
	switch {
	case depth == 0:
		return r.heading(w, at)
	case r.section == "features" && depth == 1 && r.rootName != "":
		return at.Errorf("a model has one root, and that is %q; indent what belongs below it", source.Clip(r.rootName))
	case r.section == "features" && depth == 1:
		return r.feature(w, r.top, at)
	case r.section == "features" && above.Group != nil:
		return r.feature(w, above.Group, at)
	case r.section == "features":
		return r.group(w, above.Feature, at)
	case depth > 1 || r.section == "namespace":
		return at.Errorf("this line is indented too far; a constraint spans lines only inside brackets")
	case r.section == "include":
		_, err := parseLevel(w)
		return err
	case r.section == "imports":
		return r.declareImport(w, at)
	}
	return r.constrain(tokens)
}

func (r *reader) heading(w *syntax.Window, at source.Place) error {
	line, err := parseHeading(w)
	if err != nil {
		return err
	}
	section := cmp.Or(line.Section, line.Other)
	if slices.Index(sections, section) <= slices.Index(sections, r.section) {
		return at.Errorf("%s cannot follow %s; the order is %s", section, r.section, strings.Join(sections, ", "))
	}
	r.section = section
	return nil
}

func (r *reader) requireMember() error {
	if r.emptyGroup != nil {
		return r.emptyGroup.Errorf("this group has no feature indented below it")
	}
	return nil
}

func namedGroup(kind string) (features.Bounds, bool) {
	switch kind {
	case "mandatory":
		return features.Mandatory, true
	case "optional":
		return features.Optional, true
	case "alternative":
		return features.Alternative, true
	}
	return features.Or, kind == "or"
}

func (r *reader) group(w *syntax.Window, parent formula.Ref, at source.Place) error {
	bounds, err := readBounds(w, at)
	r.outline.Last().Group, r.emptyGroup = r.Group(parent, bounds, at), &at
	return err
}

func readBounds(w *syntax.Window, at source.Place) (features.Bounds, error) {
	tokens, _ := w.Tokens()
	if bounds, named := namedGroup(tokens[0].Value); named && len(tokens) == 2 && tokens[0].Type == syntax.Name {
		return bounds, nil
	}
	line, err := parseBounds(w)
	if err != nil {
		return features.Bounds{}, err
	}
	return features.ParseBounds(line.Least, cmp.Or(line.Most, line.Least), at)
}

// readFeature spares participle the lines that are one name, which are most and would take it 5 µs each.
func readFeature(w *syntax.Window) (*featureLine, error) {
	if tokens, _ := w.Tokens(); len(tokens) == 2 && isName(&tokens[0]) {
		return &featureLine{Path: []string{tokens[0].Value}}, nil
	}
	return parseFeature(w)
}

func (r *reader) feature(w *syntax.Window, group *features.Group, at source.Place) error {
	line, err := readFeature(w)
	if err != nil {
		return err
	}
	name, err := join(line.Path, at)
	_, isGroup := namedGroup(name)
	switch {
	case err != nil:
		return err
	case line.Type != "" && line.Type != "Boolean":
		return beyondBoolean(at, "typed features ("+line.Type+")")
	case line.Cardinality:
		return beyondBoolean(at, "feature cardinalities")
	case (isGroup || name == "features" || name == "constraints") && r.file.Text[at.Offset] != '"':
		return at.Errorf("expected a feature, found the keyword %s; check the indentation, or write the name in quotes", name)
	}
	feature := &r.outline.Last().Feature
	if len(line.Path) > 1 {
		*feature, err = r.attach(line.Path, group, at)
	} else {
		*feature, err = r.Add(r.prefix+name, group, at)
	}
	if err != nil {
		return err
	}
	line.Attributes.describe(r.Feature(*feature), "")
	if r.rootName == "" {
		r.root, r.rootName = *feature, name
	}
	r.waiting = line.Attributes.appendConstraints(r.waiting)
	return nil
}

// join returns a dotted name.
func join(path []string, at source.Place) (string, error) {
	if slices.ContainsFunc(path, func(part string) bool { return part == "" || strings.Contains(part, ".") }) {
		return "", at.Errorf("a name in UVL cannot be empty or hold a dot, which follows the alias of an import")
	}
	return strings.Join(path, "."), nil
}

func beyondBoolean(at source.Place, what string) error {
	return at.Errorf("%s are not supported: cfsat reads UVL's Boolean level", what)
}

func (r *reader) finish() error {
	if err := r.requireMember(); err != nil {
		return err
	}
	if r.rootName == "" {
		return r.file.Errorf(len(r.file.Text), "the model has no features")
	}
	for _, c := range r.waiting {
		if err := r.constrain(c.tokens); err != nil {
			return err
		}
	}
	r.warnOfUnusedImports()
	return nil
}

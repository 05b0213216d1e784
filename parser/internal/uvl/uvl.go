// Package uvl reads the Universal Variability Language, but for strings, real values and what is unbounded.
package uvl

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/arithmetic"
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
	includes reading.Includes
	declared map[string]*feature
	waiting  []statement // constraints that came before the tree was whole

	expression, draft *syntax.Expression // for the constraints without a comparison, and with one
	system            arithmetic.System
	typed             []typed

	hasCardinalities bool
	numbers          instances // those that are being added
	copiedTokens     int
}

// reader reads one file.
type reader struct {
	*composition
	file   *source.File
	prefix string // of its features' names: the aliases that lead to it
	top    *group // where its root goes

	outline    outline
	section    string
	imports    []*imported
	root       *feature
	rootName   string
	emptyGroup *group // the last line, if that is a group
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
	c := &composition{declared: map[string]*feature{}, numbers: instances{}}
	c.expression, c.draft = &syntax.Expression{Language: language()}, &syntax.Expression{Language: language()}
	c.Model, c.system.Draft = features.New(&c.expression.Builder, options), &c.draft.Builder
	if err := (&reader{composition: c, file: file, top: &group{}}).read(); err != nil {
		return nil, err
	}
	for _, s := range c.waiting {
		if err := s.add(); err != nil {
			return nil, err
		}
	}
	if err := c.system.AddTo(c.Model, &c.expression.Builder); err != nil {
		return nil, err
	}
	c.warnOfFreeValues()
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
	depth, above, err := r.outline.enter(tokens[0].Pos.Column, at)
	if above.group != nil && above.group.members == nil {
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
	case r.section == "features" && above.group != nil:
		return r.feature(w, above.group, at)
	case r.section == "features":
		return r.group(w, above.feature, at)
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

// constrain adds a constraint at once if it can, since a model's tokens need not fit in memory.
func (r *reader) constrain(tokens []lexer.Token) error {
	if r.prefix != "" {
		r.waiting = append(r.waiting, statement{r, slices.Clone(tokens)})
		return nil
	}
	if err := r.endTree(); err != nil {
		return err
	}
	return statement{r, tokens}.add()
}

// endTree makes the features of the model, once those of all files are declared.
func (r *reader) endTree() error {
	switch {
	case r.root == nil:
		return r.file.Errorf(len(r.file.Text), "the model has no features")
	case r.prefix != "" || r.Features != nil:
		return nil
	}
	size, past := r.root.size(len(r.declared) + maxCopies)
	if past != nil {
		return past.Errorf("cardinalities add more features than the limit of %d", maxCopies)
	}
	r.Expect(size)
	return r.add(r.root, r.Top(r.root.Place), nil)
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

func (r *reader) group(w *syntax.Window, parent *feature, at source.Place) error {
	bounds, err := readBounds(w, at)
	g := &group{Place: at, Bounds: bounds}
	r.outline.last().group, r.emptyGroup, parent.groups = g, g, append(parent.groups, g)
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

func (r *reader) feature(w *syntax.Window, g *group, at source.Place) error {
	line, err := readFeature(w)
	if err != nil {
		return err
	}
	name, err := join(line.Path, at)
	var f *feature
	switch _, isGroup := namedGroup(name); {
	case err != nil:
	case (isGroup || name == "features" || name == "constraints") && r.file.Text[at.Offset] != '"':
		err = at.Errorf("expected a feature, found the keyword %s; check the indentation, or write the name in quotes", name)
	case len(line.Path) > 1:
		f, err = r.attach(line.Path, g, at)
	case r.declared[r.prefix+name] != nil:
		err = at.Errorf("there is already a feature called %q", source.Clip(r.prefix+name))
	default:
		f = &feature{Place: at, name: r.prefix + name}
		r.declared[f.name], g.members = f, append(g.members, f)
	}
	if err != nil {
		return err
	}
	if r.outline.last().feature = f; r.root == nil {
		r.root, r.rootName = f, name
	}
	for _, c := range line.Attributes.appendConstraints(nil) {
		r.waiting = append(r.waiting, statement{r, c.tokens})
	}
	return line.describe(f, at)
}

// describe gives a feature its type, attributes and cardinality.
func (line *featureLine) describe(f *feature, at source.Place) error {
	if line.Type != "" && line.Type != "Boolean" {
		f.kind = line.Type
	}
	line.Attributes.describe(f, "")
	if line.Least == "" {
		return nil
	}
	least, errLeast := strconv.Atoi(line.Least)
	most, errMost := strconv.Atoi(cmp.Or(line.Most, line.Least))
	switch {
	case line.Most == "*":
		return at.Errorf("the cardinality of %q is unbounded, which gives endlessly many products; write a number for *", source.Clip(f.name))
	case errLeast != nil || errMost != nil || least > most || most == 0:
		return at.Errorf("a cardinality is two whole numbers, of which the second is at least the first, and at least 1")
	}
	f.cardinality = &cardinality{least, most}
	return nil
}

// join returns a dotted name.
func join(path []string, at source.Place) (string, error) {
	if slices.ContainsFunc(path, func(part string) bool { return part == "" || strings.Contains(part, ".") }) {
		return "", at.Errorf("a name in UVL cannot be empty or hold a dot, which follows the alias of an import")
	}
	return strings.Join(path, "."), nil
}

func (r *reader) finish() error {
	if err := r.requireMember(); err != nil {
		return err
	}
	r.warnOfUnusedImports()
	return r.endTree()
}

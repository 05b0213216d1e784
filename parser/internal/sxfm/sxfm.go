// Package sxfm reads feature models in SPLOT's Simple XML Feature Model format.
package sxfm

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/features"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

const rootTag = "feature_model"

type reader struct {
	*features.Model
	builder *formula.Builder
	outline features.Outline
	uses    map[string]int // how many features have each name
	byID    map[string]formula.Ref
	repeats map[string]int // of each name that stands for the ids of several features
}

// Detect reports whether a file is XML with SXFM's root.
func Detect(file *source.File) bool { return reading.RootTag(file) == rootTag }

// Read returns the products of a model.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	top, err := xmltree.Read(withoutMeta(file))
	if err != nil {
		return nil, err
	}
	if len(top) != 1 || top[0].Tag != rootTag {
		return nil, file.Errorf(0, "this is not SXFM: its root must be one <%s>", rootTag)
	}
	var tree, clauses []line
	for _, section := range top[0].Children {
		switch {
		case section.Tag == "meta":
		case section.Tag != "feature_tree" && section.Tag != "constraints":
			return nil, section.Errorf("<%s> is not supported, and leaving it out could change the answer", source.Clip(section.Tag))
		case len(section.Children) > 0:
			return nil, section.Children[0].Errorf("<%s> holds lines of text, not elements", section.Tag)
		case section.Tag == "constraints":
			clauses = slices.AppendSeq(clauses, lines(section))
		default:
			tree = slices.AppendSeq(tree, lines(section))
		}
	}
	if len(tree) == 0 {
		return nil, top[0].Errorf("the model has no features: its <feature_tree> is missing or empty")
	}
	builder := &formula.Builder{}
	r := &reader{Model: features.New(builder, options), builder: builder, uses: map[string]int{}, byID: map[string]formula.Ref{}, repeats: map[string]int{}}
	if err := r.tree(tree); err != nil {
		return nil, err
	}
	for _, clause := range clauses {
		if err := r.clause(clause); err != nil {
			return nil, err
		}
	}
	return r.Finish(), nil
}

// withoutMeta blanks what only describes a model, since SPLOT stores it as its authors typed it, with bare ampersands.
func withoutMeta(file *source.File) *source.File {
	before, rest, opened := strings.Cut(file.Text, "<meta>")
	meta, after, closed := strings.Cut(rest, "</meta>")
	if !opened || !closed || strings.Contains(meta, "<feature_tree") || strings.Contains(meta, "<constraints") {
		return file
	}
	blanks := []byte(meta)
	for i, b := range blanks {
		if b != '\n' {
			blanks[i] = ' '
		}
	}
	return &source.File{Name: file.Name, Text: before + "<meta>" + string(blanks) + "</meta>" + after, Raw: file.Raw}
}

// line is a line of an element's text, without the blanks around it.
type line struct {
	source.Place
	indentation int
	text        string
}

func lines(e *xmltree.Element) iter.Seq[line] {
	return func(yield func(line) bool) {
		// Entities make a line shorter than it is in the file, so places follow the file's lines.
		offset := e.TextAt
		for whole := range strings.Lines(e.Text) {
			text := strings.TrimSpace(whole)
			if text != "" && !yield(line{e.File.At(offset + strings.Index(whole, text)), syntax.Indentation(whole), text}) {
				return
			}
			offset += 1 + strings.IndexByte(e.File.Text[offset:], '\n')
		}
	}
}

// node is a line of the tree, as in ":m Name (id)" or ":g (id) [1,*]".
type node struct {
	kind, name, id, bounds string
	hasID                  bool // or else it goes by its name
}

func (l line) node() (n node) {
	end := strings.IndexAny(l.text+" ", " \t([")
	n.kind, n.name = l.text[:end], strings.TrimSpace(l.text[end:])
	if open := strings.LastIndexByte(n.name, '['); open >= 0 && strings.HasSuffix(n.name, "]") {
		if inside := n.name[open+1 : len(n.name)-1]; n.kind == ":g" || strings.ContainsAny(inside, ",.") && strings.Trim(inside, "0123456789,.* ") == "" {
			n.name, n.bounds = strings.TrimSpace(n.name[:open]), inside
		}
	}
	if open := strings.LastIndexByte(n.name, '('); open >= 0 && strings.HasSuffix(n.name, ")") {
		n.name, n.id = strings.TrimSpace(n.name[:open]), strings.TrimSpace(n.name[open+1:len(n.name)-1])
	}
	n.name, n.id, n.hasID = cmp.Or(n.name, n.id), cmp.Or(n.id, n.name), n.id != ""
	return n
}

func (r *reader) tree(tree []line) error {
	for _, l := range tree {
		if n := l.node(); n.kind != ":g" {
			r.uses[n.name]++
		}
	}
	for i, l := range tree {
		if err := r.add(l); err != nil {
			return err
		}
		if r.outline.Last().Group != nil && (i+1 == len(tree) || tree[i+1].indentation <= l.indentation) {
			return l.Errorf("this group has no feature indented below it")
		}
	}
	return nil
}

func (r *reader) add(l line) error {
	depth, above, err := r.outline.Enter(l.indentation, l.Place)
	switch n := l.node(); {
	case err != nil:
		return err
	case !slices.Contains([]string{":r", ":m", ":o", ":g", ":"}, n.kind):
		return l.Errorf("a line of the tree begins with :r, :m, :o, :g or : and a space, not %q", source.Clip(n.kind))
	case (n.kind == ":r") != (depth == 0) || depth == 0 && len(r.byID) > 0:
		return l.Errorf("a model has one root, :r, which comes first, and all else is indented below it")
	case (n.kind == ":") != (above.Group != nil):
		return l.Errorf(`the members of a group :g, and only they, begin with ": "`)
	case n.kind == ":g":
		least, most, _ := strings.Cut(n.bounds, ",")
		bounds, err := features.ParseBounds(strings.TrimSpace(least), strings.TrimSpace(most), l.Place)
		r.outline.Last().Group = r.Group(above.Feature, bounds, l.Place)
		return err
	case n.bounds != "":
		return l.Errorf("feature cardinalities are not supported")
	case n.kind == ":r":
		return r.feature(n, r.Top(l.Place), l.Place)
	case n.kind == ":m":
		return r.feature(n, r.Group(above.Feature, features.Mandatory, l.Place), l.Place)
	case n.kind == ":o":
		return r.feature(n, r.Group(above.Feature, features.Optional, l.Place), l.Place)
	default:
		return r.feature(n, above.Group, l.Place)
	}
}

func (r *reader) feature(n node, group *features.Group, at source.Place) (err error) {
	switch _, taken := r.byID[n.id]; {
	case taken && n.hasID:
		return at.Errorf("there is already a feature with the id %q", source.Clip(n.id))
	case taken:
		r.repeats[n.id]++
		n.name = fmt.Sprintf("%s(%d)", n.name, 1+r.repeats[n.id])
	case r.uses[n.name] > 1 && n.name != n.id:
		n.name += "(" + n.id + ")"
	}
	r.byID[n.id], err = r.Add(n.name, group, at)
	r.outline.Last().Feature = r.byID[n.id]
	return err
}

// clause reads a line such as "label: ~a or b".
func (r *reader) clause(l line) error {
	_, text, labelled := strings.Cut(l.text, ":")
	if !labelled {
		return l.Errorf(`a constraint is a label, a colon and a clause, as in "c1: ~a or b"`)
	}
	var literals []formula.Ref
	words := strings.Fields(text)
	for more := true; more; {
		end := slices.IndexFunc(words, func(word string) bool { return strings.EqualFold(word, "or") })
		if more = end >= 0; !more {
			end = len(words)
		}
		literal, err := r.literal(strings.Join(words[:end], " "), l.Place)
		if err != nil {
			return err
		}
		literals, words = append(literals, literal), words[min(end+1, len(words)):]
	}
	r.Require(r.builder.Or(literals...), l.Place, l.text)
	return nil
}

// literal reads "a", "~a", or "(~a)" as SPLOT's generator writes it.
func (r *reader) literal(text string, at source.Place) (formula.Ref, error) {
	if _, known := r.byID[text]; !known && strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	id, negated := strings.CutPrefix(text, "~")
	id = strings.TrimSpace(id)
	switch feature, known := r.byID[id]; {
	case !known:
		return 0, at.Errorf("%s", spell.Unknown("feature id", source.Clip(id), slices.Values(slices.Sorted(maps.Keys(r.byID)))))
	case r.repeats[id] > 0:
		return 0, at.Errorf("several features go by %q; give each an id in brackets", source.Clip(id))
	default:
		return feature.NotIf(negated), nil
	}
}

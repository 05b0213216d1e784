// Package sxfm reads feature models in SPLOT's Simple XML Feature Model format.
// It has no specification but SPLOT's and FeatureIDE's readers, so this one takes
// what either takes, and warns where they disagree or the file misleads the eye.
package sxfm

import (
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

const rootTag = "feature_model"

type reader struct {
	*features.Model
	builder *formula.Builder
	ids     ids
	repeats map[string]int  // how many later features have had to number each name
	labels  map[string]bool // of the constraints so far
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
	builder := &formula.Builder{}
	r := &reader{Model: features.New(builder, options), builder: builder, repeats: map[string]int{}, labels: map[string]bool{}}
	r.ids = ids{inSPLOT: map[string][]formula.Ref{}, others: map[string][]formula.Ref{}}
	var tree, constraints []line
	for _, section := range top[0].Children {
		switch {
		case section.Tag == "meta":
		case section.Tag != "feature_tree" && section.Tag != "constraints":
			r.WarnOnce(section.Place, "<%s> is left out, as in SPLOT", source.Clip(section.Tag))
		case len(section.Children) > 0:
			return nil, section.Children[0].Errorf("<%s> holds lines of text, not elements", section.Tag)
		case section.Tag == "feature_tree":
			tree = append(tree, lines(section)...)
		case constraints != nil && section.Text != "":
			r.WarnOnce(section.Place, "these constraints count, as in FeatureIDE, but SPLOT reads only the first <constraints>")
			fallthrough
		default:
			constraints = append(constraints, lines(section)...)
		}
	}
	if len(tree) == 0 {
		return nil, top[0].Errorf("the model has no features: its <feature_tree> is missing or empty")
	}
	if err := r.readTree(tree); err != nil {
		return nil, err
	}
	for _, l := range constraints {
		if err := r.readConstraint(l); err != nil {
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

// line is a line of an element's text.
type line struct {
	source.Place
	whole, text string // with and without the blanks around it
}

func lines(e *xmltree.Element) (all []line) {
	// Entities make a line shorter than it is in the file, so places follow the file's lines.
	offset := e.TextAt
	for whole := range strings.Lines(e.Text) {
		if text := strings.TrimSpace(whole); text != "" {
			all = append(all, line{e.File.At(min(offset+strings.Index(whole, text), len(e.File.Text))), whole, text})
		}
		offset += lineLength(e.File.Text[offset:])
	}
	return all
}

// lineLength returns the length of the first line, with its end. One inside a comment ends no line.
func lineLength(text string) (length int) {
	for {
		end := strings.IndexByte(text[length:], '\n') + 1
		comment := strings.Index(text[length:length+end], "<!--")
		if comment < 0 {
			return length + end
		}
		_, after, _ := strings.Cut(text[length+comment:], "-->")
		length = len(text) - len(after)
	}
}

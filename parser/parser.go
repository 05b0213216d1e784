// Package parser reads formulas: the text language, DIMACS, NNF, propositional TPTP,
// ISCAS, AIGER and BLIF circuits, Open-PSA fault trees, and feature models in UVL,
// FeatureIDE's XML and SXFM. docs/formats.md describes them.
package parser

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/text"
)

// Error is a fault in an input. Its fields File, Line, Column, Cause and
// Excerpt name the place and show the text; Line is 0 for a whole file.
type Error = source.Error

// Options adjust reading. The zero value suits most inputs.
type Options struct {
	Name   string // the file's path, for messages and for its includes and imports
	Format Format // told from the content if empty
	Signal string // the gate of a circuit or fault tree to take as the formula
	Strict bool   // makes every warning an error

	// MissionTime is the hours that a fault tree's expressions take: 8760 if nil.
	MissionTime *float64
	// LateWeights accepts a fault tree whose events lack a probability. The caller
	// must then pass its variables through Document.Weighed before it adds up weights.
	LateWeights bool

	// Detail is for cfsat's own commands. Other programs leave it nil.
	Detail *detail.Options
}

// Document is what an input holds.
type Document struct {
	// Formula is the input as one formula: of several outputs, their conjunction.
	Formula *formula.Formula
	// Format is the language that it was written in: Text for a mix of several.
	Format Format
	// Outputs are a circuit's outputs or a fault tree's top gates, in file order.
	Outputs []Output
	// Conjecture is set for a TPTP problem that asks whether Formula is valid.
	Conjecture bool
	// Warnings are oddities that did not stop the reading.
	Warnings []*Error
	// Detail is for cfsat's own commands. What it holds may change in any release.
	Detail *detail.Document

	parts []*part // in the order of their occurrences
}

// Output is a named part of a document.
type Output struct {
	Name    string
	Formula *formula.Formula
}

// Mark returns a note that points at the given occurrence, counted from 0 in
// the order of Formula.Occurrences. Circuits give no line and column.
func (d *Document) Mark(occurrence int, note string) *Error {
	for i, p := range d.parts {
		switch {
		case 0 <= occurrence && occurrence < len(p.Places):
			return p.file.Errorf(int(p.Places[occurrence]), "%s", note)
		case p.Places == nil || i == len(d.parts)-1:
			return &Error{File: p.file.Name, Cause: note}
		}
		occurrence -= len(p.Places)
	}
	return &Error{Cause: note}
}

// Weighed checks the document's variables after any change of their weights. It fails
// if a shown event that the outputs depend on still has no probability, and hides those
// that they do not depend on. A table with no weights at all comes back as it is.
func (d *Document) Weighed(vars *formula.Vars) (*formula.Vars, error) {
	for _, p := range d.parts {
		if p.Weighed == nil || !vars.Weighted() {
			continue
		}
		weighed, err := p.Weighed(vars)
		if err := cmp.Or(err, d.requireUnused(p, vars, weighed)); err != nil {
			return vars, err
		}
		vars = weighed
	}
	return vars, nil
}

// requireUnused refuses to hide an event that does not matter to its tree, if another file has it.
func (d *Document) requireUnused(tree *part, before, after *formula.Vars) error {
	for _, other := range d.parts {
		if other == tree || before == after {
			continue
		}
		for name := range other.Formula.Vars().Names() {
			if v, known := before.Lookup(name); known && before.IsShown(v) && !after.IsShown(v) {
				return other.errorf("%q matters here and has no probability in %s; give it one, add a file of weights, or ask unweighted", name, tree.file.Name)
			}
		}
	}
	return nil
}

// requireWeights applies Weighed to the document itself.
func (d *Document) requireWeights() error {
	vars, err := d.Weighed(d.Formula.Vars())
	d.Formula = d.Formula.WithVars(vars)
	for i, output := range d.Outputs {
		d.Outputs[i].Formula = output.Formula.WithVars(vars)
	}
	return err
}

// Read reads a document, unpacking gzip, bzip2 and xz.
func Read(r io.Reader, options Options) (*Document, error) {
	return ReadAll([]Input{{options.Name, r}}, options)
}

// Input is one of several files.
type Input struct {
	Name   string // as Options.Name
	Reader io.Reader
}

// ReadAll reads several files as one document. Open-PSA files form one model.
// Others are conjoined: by name, and DIMACS by number. docs/formats.md says
// what becomes of their weights, projections, outputs and conjectures.
func ReadAll(inputs []Input, options Options) (*Document, error) {
	if len(inputs) == 0 {
		return nil, errors.New("there is no input to read")
	}
	files := make([]*source.File, len(inputs))
	for i, input := range inputs {
		var err error
		if files[i], err = source.Read(cmp.Or(input.Name, options.name()), input.Reader); err != nil {
			return nil, err
		}
	}
	return parse(files, options)
}

// Parse reads a document from a string.
func Parse(text string, options Options) (*Document, error) {
	file, err := source.Decode(options.name(), text)
	if err != nil {
		return nil, err
	}
	return parse([]*source.File{file}, options)
}

// ParseEach reads the text language and returns each complete formula as a
// document of its own, over just the variables that it names.
func ParseEach(input string, options Options) ([]*Document, error) {
	file, err := source.Decode(options.name(), input)
	if err != nil {
		return nil, err
	}
	r, err := readerOf(file, options)
	if err != nil {
		return nil, err
	}
	if r.format != Text {
		return nil, &Error{File: file.Name, Cause: fmt.Sprintf("only text holds a formula a line, and this is %s", r.format)}
	}
	results, err := text.ReadEach(file)
	var docs []*Document
	for _, result := range results {
		docs = append(docs, newDocument(result, &part{result, r, file}))
	}
	return docs, err
}

func (o Options) name() string { return cmp.Or(o.Name, "<input>") }

func (o Options) forReader() reading.Options {
	return reading.Options{Signal: o.Signal, MissionTime: o.MissionTime, FormatGiven: o.Format != "", Options: *cmp.Or(o.Detail, &detail.Options{})}
}

// part is what a reader made of one file, or of all that form one model.
type part struct {
	*reading.Result
	*reader
	file *source.File // the first
}

func parse(files []*source.File, options Options) (*Document, error) {
	parts, err := readParts(files, options)
	if err != nil {
		return nil, err
	}
	result := parts[0].Result
	if len(parts) > 1 {
		if result, err = conjoin(parts); err != nil {
			return nil, err
		}
	}
	if options.Strict && len(result.Warnings) > 0 {
		return nil, result.Warnings[0]
	}
	doc := newDocument(result, parts...)
	if !options.LateWeights {
		if err := doc.requireWeights(); err != nil {
			return nil, err
		}
	}
	return doc, nil
}

// readParts returns the parts in the order of the files, but conjectures last.
func readParts(files []*source.File, options Options) ([]*part, error) {
	var parts []*part
	filesOf := map[*reader][]*source.File{}
	for _, file := range files {
		r, err := readerOf(file, options)
		if err != nil {
			return nil, err
		}
		if r.readAll == nil || filesOf[r] == nil {
			parts = append(parts, &part{reader: r, file: file})
		}
		filesOf[r] = append(filesOf[r], file)
	}
	if options.Signal != "" && !slices.ContainsFunc(parts, func(p *part) bool { return p.signals }) {
		return nil, &Error{File: files[0].Name, Cause: fmt.Sprintf("only circuits and fault trees have signals, and this is %s", parts[0].format)}
	}
	var premises, conjectures []*part
	choices := options.forReader()
	for _, p := range parts {
		var err error
		if p.readAll != nil {
			p.Result, err = p.readAll(filesOf[p.reader], choices)
		} else {
			p.Result, err = p.read(p.file, choices)
		}
		if err != nil {
			return nil, err
		}
		if choices.Constraints && p.Constraints == nil {
			p.Constraints = wholeConstraints(p.Result, p.file)
		}
		if p.Conjecture {
			conjectures = append(conjectures, p)
		} else {
			premises = append(premises, p)
		}
	}
	return append(premises, conjectures...), nil
}

func newDocument(result *reading.Result, parts ...*part) *Document {
	doc := &Document{Formula: result.Formula, Format: parts[0].format, Conjecture: result.Conjecture, Warnings: result.Warnings, parts: parts}
	doc.Detail = &detail.Document{Constraints: locate(result.Constraints), Features: result.Features, FaultTree: result.FaultTree, Imaginary: result.Imaginary}
	if slices.ContainsFunc(parts, func(p *part) bool { return p.format != doc.Format }) {
		doc.Format = Text
	}
	for _, output := range result.Outputs {
		doc.Outputs = append(doc.Outputs, Output(output))
	}
	return doc
}

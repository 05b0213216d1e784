// Package parser reads formulas: the text language, DIMACS CNF, ISCAS circuits,
// propositional TPTP and Open-PSA fault trees. docs/formats.md describes them.
package parser

import (
	"cmp"
	"fmt"
	"io"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/text"
)

// Error is a fault in an input. Its fields File, Line, Column, Cause and
// Excerpt name the place and show the text; Line is 0 for a whole file.
type Error = source.Error

// Options adjust reading. The zero value suits most inputs.
type Options struct {
	Name   string // the file's path, for messages and for TPTP's include
	Format Format // told from the content if empty
	Signal string // the gate of a circuit or fault tree to take as the formula
	Strict bool   // makes every warning an error
}

// Document is what an input holds.
type Document struct {
	// Formula is the input as one formula: of several outputs, their conjunction.
	Formula *formula.Formula
	// Format is the language that it was written in.
	Format Format
	// Outputs are a circuit's outputs or a fault tree's top gates, in file order.
	Outputs []Output
	// Conjecture is set for a TPTP problem that asks whether Formula is valid.
	Conjecture bool
	// Warnings are oddities that did not stop the reading.
	Warnings []*Error

	file   *source.File
	places []int32 // the offset of each occurrence; nil for circuits
}

// Output is a named part of a document.
type Output struct {
	Name    string
	Formula *formula.Formula
}

// Mark returns a note that points at the given occurrence, counted from 0 in
// the order of Formula.Occurrences. Circuits give no line and column.
func (d *Document) Mark(occurrence int, note string) *Error {
	if occurrence < 0 || occurrence >= len(d.places) {
		return &Error{File: d.file.Name, Cause: note}
	}
	return d.file.Errorf(int(d.places[occurrence]), "%s", note)
}

// Read reads a document, unpacking gzip, bzip2 and xz.
func Read(r io.Reader, options Options) (*Document, error) {
	file, err := source.Read(options.name(), r)
	if err != nil {
		return nil, err
	}
	return parse(file, options)
}

// Parse reads a document from a string.
func Parse(text string, options Options) (*Document, error) {
	file, err := source.Decode(options.name(), text)
	if err != nil {
		return nil, err
	}
	return parse(file, options)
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
		docs = append(docs, newDocument(result, Text, file))
	}
	return docs, err
}

func (o Options) name() string { return cmp.Or(o.Name, "<input>") }

func parse(file *source.File, options Options) (*Document, error) {
	r, err := readerOf(file, options)
	if err != nil {
		return nil, err
	}
	return r.document([]*source.File{file}, options)
}

// document reads one file, or several if r has readAll.
func (r *reader) document(files []*source.File, options Options) (_ *Document, err error) {
	if options.Signal != "" && !r.signals {
		return nil, &Error{File: files[0].Name, Cause: fmt.Sprintf("only circuits and fault trees have signals, and this is %s", r.format)}
	}
	var result *reading.Result
	if choices := (reading.Options{Signal: options.Signal}); r.readAll != nil {
		result, err = r.readAll(files, choices)
	} else {
		result, err = r.read(files[0], choices)
	}
	if err != nil {
		return nil, err
	}
	if options.Strict && len(result.Warnings) > 0 {
		return nil, result.Warnings[0]
	}
	return newDocument(result, r.format, files[0]), nil
}

func newDocument(result *reading.Result, format Format, file *source.File) *Document {
	doc := &Document{Formula: result.Formula, Format: format, Conjecture: result.Conjecture, Warnings: result.Warnings,
		file: file, places: result.Places}
	for _, output := range result.Outputs {
		doc.Outputs = append(doc.Outputs, Output(output))
	}
	return doc
}

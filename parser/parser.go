// Package parser reads formulas: the text language, DIMACS CNF, ISCAS circuits,
// propositional TPTP and Open-PSA fault trees. docs/formats.md describes them.
package parser

import (
	"cmp"
	"fmt"
	"io"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

// Limits on input, beside its size of at most 1 GiB unpacked.
const (
	maxNesting   = 1_000_000
	maxVariables = 50_000_000
)

// Error is a fault in an input. Its fields File, Line, Column, Cause and
// Excerpt name the place and show the text; Line is 0 for a whole file.
type Error = source.Error

// Format is a language that formulas are written in.
type Format string

// The formats.
const (
	Text    Format = "text"
	DIMACS  Format = "dimacs"
	Bench   Format = "bench"
	TPTP    Format = "tptp"
	OpenPSA Format = "opsa"
)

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
func ParseEach(text string, options Options) ([]*Document, error) {
	file, err := source.Decode(options.name(), text)
	if err != nil {
		return nil, err
	}
	if format := options.format(file); format != Text {
		return nil, &Error{File: file.Name, Cause: fmt.Sprintf("only text holds a formula a line, and this is %s", format)}
	}
	return parseText(file, true)
}

func (o Options) name() string { return cmp.Or(o.Name, "<input>") }

func (o Options) format(file *source.File) Format {
	if o.Format != "" {
		return o.Format
	}
	return detect(file.Text)
}

func parse(file *source.File, options Options) (doc *Document, err error) {
	format := options.format(file)
	if options.Signal != "" && format != Bench && format != OpenPSA {
		return nil, &Error{File: file.Name, Cause: fmt.Sprintf("only circuits and fault trees have signals, and this is %s", format)}
	}
	switch format {
	case Text:
		docs, err := parseText(file, false)
		if err != nil {
			return nil, err
		}
		return docs[0], nil
	case DIMACS:
		doc, err = parseDIMACS(file)
	case Bench:
		doc, err = parseBench(file, options.Signal)
	case TPTP:
		doc, err = parseTPTP(file)
	case OpenPSA:
		doc, err = parseOpenPSA(file, options.Signal)
	default:
		err = fmt.Errorf("unknown format %q", format)
	}
	if err != nil {
		return nil, err
	}
	if options.Strict && len(doc.Warnings) > 0 {
		return nil, doc.Warnings[0]
	}
	doc.Format, doc.file = format, file
	return doc, nil
}

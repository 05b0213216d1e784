package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// inputFlags say what to read.
type inputFlags struct {
	File    string  `arg:"" optional:"" help:"The input; - or nothing for standard input."`
	Formula *string `short:"e" placeholder:"FORMULA" help:"Read this formula in place of a file."`
	From    string  `enum:"auto,text,dimacs,bench,tptp,opsa,grammar" default:"auto" help:"The input's format: ${enum}."`
	Signal  string  `placeholder:"NAME" help:"Take this signal of a circuit, or this gate of a fault tree."`
	Strict  bool    `help:"Treat warnings about the input as errors."`
}

// input is a document or a stored grammar.
type input struct {
	name    string
	doc     *parser.Document
	grammar *grammar.Grammar
}

func (f *inputFlags) open() (*source.File, parser.Options, error) {
	var file *source.File
	var err error
	switch {
	case f.Formula != nil && f.File != "":
		err = errors.New("give a file or -e, not both")
	case f.Formula != nil:
		file, err = source.Decode("-e", *f.Formula)
	case f.File == "" || f.File == "-":
		file, err = source.Read("<stdin>", os.Stdin)
	default:
		file, err = source.ReadFile(f.File)
	}
	if err != nil {
		return nil, parser.Options{}, err
	}
	options := parser.Options{Name: file.Name, Signal: f.Signal, Strict: f.Strict}
	if f.From != "auto" {
		options.Format = parser.Format(f.From)
	}
	return file, options, nil
}

func (f *inputFlags) read(e *env) (in input, err error) {
	file, options, err := f.open()
	if err != nil {
		return in, err
	}
	defer e.stats.addTime("read_seconds")
	if in.name = file.Name; f.From == "grammar" || f.From == "auto" && grammar.IsStored(file.Text) {
		if f.Signal != "" {
			return in, fmt.Errorf("%s: a stored grammar has no signals", file.Name)
		}
		in.grammar, err = grammar.Read(strings.NewReader(file.Text), file.Name)
		return in, err
	}
	if in.doc, err = parser.Parse(file.Text, options); err != nil {
		return in, err
	}
	for _, warning := range in.doc.Warnings {
		warn(warning.Error())
	}
	return in, nil
}

// readFormula reads an input that must be one formula.
func (f *inputFlags) readFormula(e *env) (input, *formula.Formula, error) {
	in, err := f.read(e)
	switch {
	case err != nil:
		return in, nil, err
	case in.grammar != nil:
		return in, in.grammar.Formula(), nil
	}
	return in, in.doc.Formula, in.requireOneOutput()
}

func (in input) requireOneOutput() error {
	if in.doc == nil || len(in.doc.Outputs) <= 1 {
		return nil
	}
	outputs := in.doc.Outputs
	return fmt.Errorf("%s has %d outputs, from %q to %q; choose one with --signal", in.name, len(outputs), outputs[0].Name, outputs[len(outputs)-1].Name)
}

func (in input) vars() *formula.Vars {
	if in.grammar != nil {
		return in.grammar.Vars()
	}
	return in.doc.Formula.Vars()
}

func (in input) isDIMACS() bool { return in.doc != nil && in.doc.Format == parser.DIMACS }

package main

import (
	"errors"
	"os"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
)

// inputFlags say what to read.
type inputFlags struct {
	File    string  `arg:"" optional:"" help:"The input; - or nothing for standard input."`
	Formula *string `short:"e" placeholder:"FORMULA" help:"Read this formula in place of a file."`
	From    string  `enum:"auto,text,dimacs,bench,tptp,opsa,grammar" default:"auto" help:"The input's format: ${enum}."`
	Signal  string  `placeholder:"NAME" help:"Take this signal of a circuit, or this gate of a fault tree."`
	Strict  bool    `help:"Treat warnings about the input as errors."`
}

func (f *inputFlags) file() (*source.File, error) {
	switch {
	case f.Formula != nil && f.File != "":
		return nil, errors.New("give a file or -e, not both")
	case f.Formula != nil:
		return source.Decode("-e", *f.Formula)
	case f.File == "" || f.File == "-":
		return source.Read("<stdin>", os.Stdin)
	}
	return source.ReadFile(f.File)
}

func (f *inputFlags) options(e *env) query.Options {
	options := e.queryOptions()
	if options.Signal, options.Strict = f.Signal, f.Strict; f.From != "auto" {
		options.Format = f.From
	}
	return options
}

func (f *inputFlags) read(e *env) (*query.Input, error) {
	file, err := f.file()
	if err != nil {
		return nil, err
	}
	defer e.stats.addTime("read_seconds")
	return query.Open(file, f.options(e))
}

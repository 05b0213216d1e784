package main

import (
	"errors"
	"os"
	"slices"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
)

// inputFlags say what to read.
type inputFlags struct {
	Files   []string `arg:"" optional:"" name:"file" help:"The input; - or nothing for standard input. Several files are read as one."`
	Formula *string  `short:"e" placeholder:"FORMULA" help:"Read this formula in place of a file."`
	From    string   `enum:"auto,${formats}" default:"auto" help:"The input's format: ${enum}."`
	Signal  string   `placeholder:"NAME" help:"Take this signal of a circuit, or this gate of a fault tree."`
	Strict  bool     `help:"Treat warnings about the input as errors."`
	Numbers bool     `help:"Print variables by their DIMACS numbers, also where they have names."`

	MissionTime *float64 `placeholder:"HOURS" help:"The time at which a fault tree's failure rates are taken. Default: 8760."`
	Set         settings `placeholder:"'h=true,k=false'" help:"Give house events of a fault tree these values."`

	undecided bool            // see query.Options
	detail    *detail.Options // set by a command that needs more of the readers than a count does
}

// settings are the values of all uses of --set.
type settings struct{ all query.Settings }

func (s *settings) UnmarshalText(list []byte) error {
	if s.all == nil {
		s.all = query.Settings{}
	}
	if fault, ok := errors.AsType[*query.FieldError](s.all.Parse(string(list))); ok {
		return errors.New(fault.Cause) // kong names the flag
	}
	return nil
}

func (f *inputFlags) files() ([]*source.File, error) {
	paths := f.Files
	switch {
	case f.Formula != nil && len(paths) > 0:
		return nil, errors.New("give a file or -e, not both")
	case f.Formula != nil:
		file, err := source.Decode("-e", *f.Formula)
		return []*source.File{file}, err
	case len(paths) == 0 || len(paths) == 1 && paths[0] == "":
		paths = []string{"-"}
	}
	files := make([]*source.File, len(paths))
	for i, path := range paths {
		var err error
		switch {
		case path != "-":
			files[i], err = source.ReadFile(path)
		case slices.Index(paths, "-") < i:
			err = errors.New("standard input can be read only once")
		default:
			files[i], err = source.Read("<stdin>", os.Stdin)
		}
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func (f *inputFlags) options(e *env) query.Options {
	options := e.queryOptions()
	options.MissionTime, options.Set, options.Detail, options.Undecided = f.MissionTime, f.Set.all, f.detail, f.undecided
	if options.Signal, options.Strict, options.Numbers = f.Signal, f.Strict, f.Numbers; f.From != "auto" {
		options.Format = f.From
	}
	return options
}

func (f *inputFlags) read(e *env) (*query.Input, error) {
	files, err := f.files()
	if err != nil {
		return nil, err
	}
	return f.open(e, files)
}

func (f *inputFlags) open(e *env, files []*source.File) (*query.Input, error) {
	defer e.stats.addTime("read_seconds")
	return query.Open(files, f.options(e))
}

// filePath is a flag's file. An empty one is a script's unset variable, and must not pass for no flag.
type filePath string

func (p *filePath) UnmarshalText(text []byte) error {
	if *p = filePath(text); *p == "" {
		return errors.New("the file's name is empty")
	}
	return nil
}

// read returns nil if the flag is not given.
func (p filePath) read() (*source.File, error) {
	if p == "" {
		return nil, nil
	}
	return source.ReadFile(string(p))
}

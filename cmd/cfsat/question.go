package main

import (
	"context"

	"github.com/alecthomas/kong"

	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
)

// assumeFlags narrow the models. They are all that a solver's questions take.
type assumeFlags struct {
	inputFlags
	Assume     nameLists  `placeholder:"'a,-b'" help:"Keep only the models that have these literals."`
	AssumeFile []filePath `sep:"none" placeholder:"FILE" help:"Assume the literals in a file, or a configuration that FeatureIDE or Kconfig saved."`
	Complete   bool       `help:"Assume that the shown variables which no assumption mentions are false."`
	Concrete   bool       `help:"Hide the abstract features of a feature model, also from --complete."`
}

// questionFlags are shared by the commands that count or list.
type questionFlags struct {
	assumeFlags
	Project     nameLists  `xor:"projection" placeholder:"'a,b'" help:"Show only these variables: models that agree on them are one."`
	ProjectFile []filePath `xor:"projection-file" sep:"none" placeholder:"FILE" help:"Show only the variables that a file or a saved configuration mentions."`
	NoProject   bool       `xor:"projection,projection-file" help:"Ignore the input's projection."`
	Weights     filePath   `xor:"weights" placeholder:"FILE" help:"Weigh variables by a CSV of variable and probability."`
	Unweighted  bool       `xor:"weights" help:"Ignore the input's weights."`
	Engine      string     `enum:"auto,pushdown,tables,search" default:"auto" help:"How to compile: ${enum}."`
}

// nameLists are the values of a flag that may be repeated, and may begin with a minus.
type nameLists []string

func (n *nameLists) Decode(ctx *kong.DecodeContext) error {
	var list string
	err := ctx.Scan.PopValueInto("list", &list)
	*n = append(*n, list)
	return err
}

func (f *assumeFlags) request() (r query.Request, err error) {
	r = query.Request{Assume: f.Assume, Complete: f.Complete, Concrete: f.Concrete}
	r.AssumeFiles, err = readEach(f.AssumeFile)
	return r, err
}

func (f *questionFlags) request() (r query.Request, err error) {
	if r, err = f.assumeFlags.request(); err != nil {
		return r, err
	}
	r.Project, r.NoProject, r.Unweighted, r.Engine = f.Project, f.NoProject, f.Unweighted, plan.Engine(f.Engine)
	if r.ProjectFiles, err = readEach(f.ProjectFile); err != nil {
		return r, err
	}
	r.Weights, err = f.Weights.read()
	return r, err
}

func readEach(paths []filePath) (files []*source.File, err error) {
	for _, path := range paths {
		file, err := path.read()
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// resolve applies the flags to an input that has been read.
func (f *assumeFlags) resolve(in *query.Input) (query.Question, error) {
	r, err := f.request()
	if err != nil {
		return query.Question{}, err
	}
	return in.Ask(r)
}

// ask reads the input and resolves the flags.
func (f *questionFlags) ask(e *env) (query.Question, error) {
	files, err := f.files()
	if err != nil {
		return query.Question{}, err
	}
	return f.askOf(e, files)
}

func (f *questionFlags) askOf(e *env, files []*source.File) (query.Question, error) {
	in, err := f.open(e, files)
	if err != nil {
		return query.Question{}, err
	}
	r, err := f.request()
	if err != nil {
		return query.Question{}, err
	}
	return in.Ask(r)
}

// tableFlags are those of a question whose answer has rows.
type tableFlags struct {
	questionFlags
	To string `enum:"text,csv,json" default:"text" help:"The output's format: ${enum}."`
}

func writeTable[T render.Table](e *env, f tableFlags, answer func(context.Context, query.Question) (T, error)) error {
	q, err := f.ask(e)
	if err != nil {
		return err
	}
	table, err := answer(e.ctx, q)
	if err != nil {
		return err
	}
	return table.Write(e.ctx, e.out, e.form(f.To))
}

// orAll returns a limit, or -1 if none was given.
func orAll(limit *uint32) int64 {
	if limit == nil {
		return -1
	}
	return int64(*limit)
}

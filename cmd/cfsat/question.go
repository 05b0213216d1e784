package main

import (
	"github.com/alecthomas/kong"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
)

// questionFlags are shared by the commands that count or list.
type questionFlags struct {
	inputFlags
	Assume     nameLists `placeholder:"'a,-b'" help:"Keep only the models that have these literals."`
	Project    nameLists `xor:"projection" placeholder:"'a,b'" help:"Show only these variables: models that agree on them are one."`
	NoProject  bool      `xor:"projection" help:"Ignore the input's projection."`
	Weights    string    `xor:"weights" placeholder:"FILE" help:"Weigh variables by a CSV of variable and probability."`
	Unweighted bool      `xor:"weights" help:"Ignore the input's weights."`
	Engine     string    `enum:"auto,pushdown,tables,search" default:"auto" help:"How to compile: ${enum}."`
}

// nameLists are the values of a flag that may be repeated, and may begin with a minus.
type nameLists []string

func (n *nameLists) Decode(ctx *kong.DecodeContext) error {
	var list string
	err := ctx.Scan.PopValueInto("list", &list)
	*n = append(*n, list)
	return err
}

func (f *questionFlags) request() (r query.Request, err error) {
	r = query.Request{Assume: f.Assume, Project: f.Project, NoProject: f.NoProject, Unweighted: f.Unweighted, Engine: compile.Engine(f.Engine)}
	if f.Weights != "" {
		r.Weights, err = source.ReadFile(f.Weights)
	}
	return r, err
}

func (f *questionFlags) open(e *env) (*query.Input, query.Request, error) {
	in, err := f.read(e)
	if err != nil {
		return nil, query.Request{}, err
	}
	r, err := f.request()
	return in, r, err
}

// ask reads an input that must hold one question.
func (f *questionFlags) ask(e *env) (query.Question, error) {
	in, r, err := f.open(e)
	if err != nil {
		return query.Question{}, err
	}
	return in.Question(r)
}

// tableFlags say how to print models or marginals.
type tableFlags struct {
	To string `enum:"text,csv,json" default:"text" help:"The output's format: ${enum}."`
}

func (f tableFlags) form(e *env) query.Form { return query.Form(e.format(f.To)) }

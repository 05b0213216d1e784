package main

import "github.com/cfsat/cfsat/internal/query/productline"

type analyzeCommand struct{ questionFlags }

func (*analyzeCommand) Help() string {
	return `Says whether a model is void, and lists its core, dead and false-optional features, its atomic sets, and the constraints that can be deleted. It needs no count.

Examples:

	cfsat analyze model.uvl
	cfsat analyze linux.dimacs --assume X86_64 --json`
}

func (c *analyzeCommand) Run(e *env) error {
	c.detail = productline.WithConstraints
	return writeTable(e, tableFlags{c.questionFlags, "text"}, productline.Analyze)
}

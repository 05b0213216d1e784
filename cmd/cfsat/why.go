package main

import (
	"github.com/cfsat/cfsat/internal/query/productline"
	"github.com/cfsat/cfsat/internal/query/render"
)

type whyCommand struct {
	assumeFlags
	Repair bool `help:"Print a smallest set of assumptions to take back."`
}

func (*whyCommand) Help() string {
	return `Prints assumptions and constraints, with their files and lines, that leave no model together. None of them can be left out.

Examples:

	cfsat why model.uvl
	cfsat why model.uvl --assume dead_feature
	cfsat why model.uvl --assume-file old.config --complete --repair`
}

func (c *whyCommand) Run(e *env) error {
	c.detail = productline.WithConstraints
	in, err := c.read(e)
	if err != nil {
		return err
	}
	q, err := c.resolve(in)
	if err != nil {
		return err
	}
	var answer render.Table
	if c.Repair {
		answer, err = productline.Repair(e.ctx, q)
	} else {
		answer, err = productline.Why(e.ctx, q)
	}
	if err != nil {
		return err
	}
	return answer.Write(e.ctx, e.out, e.form("text"))
}

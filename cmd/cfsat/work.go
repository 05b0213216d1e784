package main

import (
	"github.com/cfsat/cfsat/cmd/cfsat/internal/job"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query/render"
)

type workCommand struct {
	Dir  string `arg:"" help:"The folder that split wrote."`
	Part int    `arg:"" help:"The part, from 0."`
}

func (*workCommand) Help() string {
	return `Stores the part's result in the folder, whole or not at all. A part that is done is not counted again.

Examples:

	cfsat work job 0
	seq 0 255 | parallel cfsat work job --threads 1`
}

func (c *workCommand) Run(e *env) error {
	j, err := job.Open(c.Dir)
	if err != nil {
		return err
	}
	if err := j.Work(e.ctx, c.Part, e.queryOptions().Compiling(plan.Auto)); err != nil || !e.JSON {
		return err
	}
	return render.WriteJSON(e.out, map[string]int{"part": c.Part})
}

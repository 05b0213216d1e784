package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/job"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/query/render"
)

const maxParts = 100_000

type splitCommand struct {
	questionFlags
	Parts int    `required:"" placeholder:"N" help:"The number of parts."`
	Dir   string `required:"" placeholder:"DIR" help:"The job's folder, new or empty."`
	Tasks int    `default:"1001" help:"The most tasks in the job array, as the cluster's MaxArraySize allows. Further parts share them."`
	Exact bool   `help:"Have a weighted count come out as a fraction."`
}

func (*splitCommand) Help() string {
	return `Writes a folder that holds the whole job and a Slurm job-array script, and prints the script's path.

Examples:

	cfsat split hard.cnf --parts 256 --dir job
	sbatch --wait job/slurm.sbatch && cfsat merge job
	seq 0 255 | parallel cfsat work job --threads 1 && cfsat merge job`
}

func (c *splitCommand) Run(e *env) error {
	if c.Parts < 1 || c.Parts > maxParts {
		return fmt.Errorf("--parts must be from 1 to %d", maxParts)
	}
	if c.Tasks < 1 {
		return errors.New("--tasks must be at least 1")
	}
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	j := job.Job{Dir: c.Dir, Parts: c.Parts, Tasks: min(c.Tasks, c.Parts), Fraction: c.Exact, Imaginary: q.Imaginary()}
	if j.Formula, j.Cubes, err = counting.Split(e.ctx, q, c.Parts); err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	if err := j.Create(program); err != nil {
		return err
	}
	if j.Tasks != min(c.Tasks, c.Parts) {
		warn(fmt.Sprintf("%s already holds this job, and keeps its array of %d tasks", j.Dir, j.Tasks))
	}
	if e.JSON {
		return render.WriteJSON(e.out, struct {
			Dir    string `json:"dir"`
			Parts  int    `json:"parts"`
			Script string `json:"script"`
		}{j.Dir, j.Parts, j.Script()})
	}
	_, err = fmt.Fprintln(e.out, j.Script())
	return err
}

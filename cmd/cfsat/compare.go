package main

import (
	"errors"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/comparison"
	"github.com/cfsat/cfsat/internal/source"
)

type compareCommand struct{ questionFlags }

func (*compareCommand) Help() string {
	return `Takes two files, the old version and the new one; -e can stand for the new one. Counts the models that are lost, gained and kept, with an example of each difference. For two circuits, counts the inputs on which each output differs, and on which any does. Variables and outputs are matched by name.

Examples:

	cfsat compare old.uvl new.uvl
	cfsat compare exact.bench approximate.blif --json`
}

func (c *compareCommand) Run(e *env) error {
	files, err := c.versions()
	if err != nil {
		return err
	}
	var versions [2]*query.Input
	for i := range versions {
		if versions[i], err = c.open(e, files[i:i+1]); err != nil {
			return err
		}
	}
	pair := comparison.NewPair(versions[0], versions[1])
	r, err := c.request()
	if err != nil {
		return err
	}
	q, err := pair.Joint.Ask(r)
	if err != nil {
		return err
	}
	answer, err := pair.Compare(e.ctx, q)
	if err != nil {
		return err
	}
	return answer.Write(e.ctx, e.out, e.form("text"))
}

func (c *compareCommand) versions() ([]*source.File, error) {
	switch {
	case c.Formula == nil && len(c.Files) == 2:
		return c.files()
	case c.Formula == nil || len(c.Files) != 1:
		return nil, errors.New("compare takes two inputs: the old version and the new one")
	}
	old, err := (&inputFlags{Files: c.Files}).files()
	if err != nil {
		return nil, err
	}
	inline, err := (&inputFlags{Formula: c.Formula}).files()
	return append(old, inline...), err
}

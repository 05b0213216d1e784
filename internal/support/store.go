package support

import (
	"io"

	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/stored"
)

// Write writes a grammar that was just compiled, in the oldest format that holds it.
func (g *Grammar) Write(w io.Writer, notes rules.Notes) error {
	if g.IsWhole() {
		return stored.Write(w, g.padded.WithNotes(notes), nil)
	}
	return stored.Write(w, g.Words.WithVars(g.Vars()).WithNotes(notes),
		&stored.Definitions{Support: g.Words.Vars(), Formula: g.Formula(), Numberings: g.Numberings})
}

// Read reads a stored grammar of any format.
func Read(file *source.File) (*Grammar, error) {
	set, d, err := stored.Read(file)
	if err != nil {
		return nil, err
	} else if d == nil {
		return Whole(set), nil
	}
	return New(plan.Recorded{Words: set.WithVars(d.Support), Numberings: d.Numberings}, d.Formula, nil), nil
}

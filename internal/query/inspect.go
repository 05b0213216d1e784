package query

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

// Contents is what an input holds, as far as reading it tells.
type Contents struct {
	Format     string // one of Formats
	Vars       *formula.Vars
	Outputs    []string // of a circuit
	Conjecture bool
	Warnings   []*source.Error
}

// ContentsOf describes an input.
func ContentsOf(in *Input) Contents {
	if in.Doc == nil {
		return Contents{Format: storedFormat, Vars: in.vars()}
	}
	var outputs []string
	for _, output := range in.Doc.Outputs {
		outputs = append(outputs, output.Name)
	}
	return Contents{string(in.Doc.Format), in.vars(), outputs, in.Doc.Conjecture, in.Doc.Warnings}
}

// OutputOf narrows a circuit to one of its outputs, counted from 0. Any other input is its own output 0.
func OutputOf(in *Input, output int) (*Input, error) {
	outputs := max(len(ContentsOf(in).Outputs), 1)
	if output < 0 || output >= outputs {
		return nil, fmt.Errorf("%s has no output number %d", in.Name, output+1)
	}
	if outputs == 1 {
		return in, nil
	}
	doc := *in.Doc
	doc.Formula, doc.Outputs = doc.Outputs[output].Formula, nil
	return &Input{Name: in.Name, Doc: &doc, Options: in.Options}, nil
}

// Mark returns a note at the place of an occurrence, with a line of 0 if the format does not tell.
func (in *Input) Mark(occurrence int, note string) *source.Error {
	if in.Doc == nil {
		return &source.Error{File: in.Name, Cause: note}
	}
	return in.Doc.Mark(occurrence, note)
}

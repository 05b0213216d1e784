package query

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

// These serve doors that show an input and not only answer for it. They are
// functions because the linker keeps every method in a command that reflects.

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
	if in.doc == nil {
		return Contents{Format: storedFormat, Vars: in.vars()}
	}
	var outputs []string
	for _, output := range in.doc.Outputs {
		outputs = append(outputs, output.Name)
	}
	return Contents{string(in.doc.Format), in.vars(), outputs, in.doc.Conjecture, in.doc.Warnings}
}

// OutputOf narrows a circuit to one of its outputs, counted from 0. Any other input is its own output 0.
func OutputOf(in *Input, output int) (*Input, error) {
	outputs := max(len(ContentsOf(in).Outputs), 1)
	if output < 0 || output >= outputs {
		return nil, fmt.Errorf("%s has no output number %d", in.name, output+1)
	}
	if outputs == 1 {
		return in, nil
	}
	doc := *in.doc
	doc.Formula, doc.Outputs = doc.Outputs[output].Formula, nil
	return &Input{name: in.name, doc: &doc, options: in.options}, nil
}

// PlaceOf returns where an occurrence is written, or a line of 0 if the format does not tell.
func PlaceOf(in *Input, occurrence int) *source.Error {
	if in.doc == nil {
		return &source.Error{File: in.name}
	}
	return in.doc.Mark(occurrence, "")
}

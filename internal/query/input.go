package query

import (
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

const storedFormat = "grammar"

// Formats returns the names that Options.Format takes.
func Formats() []string {
	names := []string{storedFormat}
	for _, format := range parser.Formats() {
		names = append(names, string(format))
	}
	slices.Sort(names)
	return names
}

// Input is a document or a stored grammar. Questions do not change it.
type Input struct {
	name    string
	doc     *parser.Document
	stored  *grammar.Grammar
	options Options
}

// Open reads an input.
func Open(file *source.File, options Options) (*Input, error) {
	if options.Format == storedFormat || options.Format == "" && grammar.IsStored(file.Text) {
		return openStored(file, options)
	}
	doc, err := parser.Read(file.Reader(), options.parsing(file))
	if err != nil {
		return nil, err
	}
	for _, warning := range doc.Warnings {
		options.warnf("%v", warning)
	}
	return &Input{name: file.Name, doc: doc, options: options}, nil
}

func (o Options) parsing(file *source.File) parser.Options {
	return parser.Options{Name: file.Name, Format: parser.Format(o.Format), Signal: o.Signal, Strict: o.Strict}
}

func openStored(file *source.File, options Options) (*Input, error) {
	if options.Signal != "" {
		return nil, fmt.Errorf("%s: a stored grammar has no signals", file.Name)
	}
	g, err := grammar.Read(file.Reader(), file.Name)
	if err != nil {
		return nil, err
	}
	return &Input{name: file.Name, stored: g, options: options}, nil
}

// OutputsError reports a circuit of several outputs where one formula is needed.
type OutputsError struct {
	input   string
	outputs []parser.Output
}

func (e *OutputsError) Error() string {
	return fmt.Sprintf("%s has %d outputs, from %q to %q", e.input, len(e.outputs), e.outputs[0].Name, e.outputs[len(e.outputs)-1].Name)
}

func (in *Input) requireOneOutput() error {
	if in.doc == nil || len(in.doc.Outputs) <= 1 {
		return nil
	}
	return &OutputsError{in.name, in.doc.Outputs}
}

// Formula returns an input that must be one formula.
func (in *Input) Formula() (*formula.Formula, error) {
	if in.stored != nil {
		return in.stored.Formula(), nil
	}
	return in.doc.Formula, in.requireOneOutput()
}

func (in *Input) vars() *formula.Vars {
	if in.stored != nil {
		return in.stored.Vars()
	}
	return in.doc.Formula.Vars()
}

func (in *Input) isDIMACS() bool { return in.doc != nil && in.doc.Format == parser.DIMACS }

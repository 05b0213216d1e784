package query

import (
	"errors"
	"fmt"
	"math/big"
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
	files   []*source.File // of a document
	doc     *parser.Document
	stored  *grammar.Grammar
	options Options
}

// Open reads a stored grammar, or any number of files as one document.
func Open(files []*source.File, options Options) (*Input, error) {
	if len(files) == 0 {
		return nil, errors.New("there is no input to read")
	}
	inputs := make([]parser.Input, len(files))
	for i, file := range files {
		switch stored := options.Format == storedFormat || options.Format == "" && grammar.IsStored(file.Text); {
		case stored && len(files) > 1:
			return nil, fmt.Errorf("%s: a stored grammar cannot be joined with other files", file.Name)
		case stored:
			return openStored(file, options)
		}
		inputs[i] = parser.Input{Name: file.Name, Reader: file.Reader()}
	}
	doc, err := parser.ReadAll(inputs, options.parsing(files[0]))
	if err != nil {
		return nil, err
	}
	for _, warning := range doc.Warnings {
		options.warnf("%v", warning)
	}
	return &Input{name: files[0].Name, files: files, doc: doc, options: options}, nil
}

// reopen reads the same files in another way.
func (in *Input) reopen(options Options) (*Input, error) {
	if in.stored != nil {
		return nil, fmt.Errorf("%s: a stored grammar has no signals, and no other mission time", in.name)
	}
	return Open(in.files, options)
}

func (o Options) parsing(file *source.File) parser.Options {
	return parser.Options{Name: file.Name, Format: parser.Format(o.Format), Signal: o.Signal, Strict: o.Strict,
		MissionTime: o.MissionTime, LateWeights: true}
}

func openStored(file *source.File, options Options) (*Input, error) {
	if options.Signal != "" {
		return nil, fmt.Errorf("%s: a stored grammar has no signals", file.Name)
	}
	if options.MissionTime != nil {
		return nil, fmt.Errorf("%s: a stored grammar keeps the probabilities of the mission time that it was compiled with", file.Name)
	}
	g, err := grammar.Read(file.Reader(), file.Name)
	if err != nil {
		return nil, err
	}
	if m := g.Vars().Multiplier(); !g.Vars().Weighted() && (!m.IsInt() || m.Sign() < 0) { // the total is then no count
		g = g.WithWeights(map[formula.Lit]*big.Rat{})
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
	vars, err := in.weighed(in.vars())
	if err != nil {
		in.options.warnf("some events have no probability, so all weights are left out")
		vars = in.vars().WithWeights(nil)
	}
	return in.formulaOver(in.options.asPrinted(vars)), in.requireOneOutput()
}

func (in *Input) formulaOver(vars *formula.Vars) *formula.Formula {
	if in.stored != nil {
		return in.stored.Formula().WithVars(vars)
	}
	return in.doc.Formula.WithVars(vars)
}

func (in *Input) vars() *formula.Vars {
	if in.stored != nil {
		return in.stored.Vars()
	}
	return in.doc.Formula.Vars()
}

func (in *Input) resolver() resolver { return in.resolverOf(in.vars()) }

func (in *Input) resolverOf(vars *formula.Vars) resolver {
	if in.options.Numbers {
		vars = vars.WithNumbers()
	}
	return resolver{vars, in.options.Numbers, in.vars().Weighted()}
}

// requireKept fails if a stored grammar does not know the variable's value.
func (in *Input) requireKept(v formula.Var) error {
	if in.stored == nil || in.vars().IsShown(v) {
		return nil
	}
	return fmt.Errorf("%q was projected away when the grammar was compiled", in.vars().Name(v))
}

package query

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/support"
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
	Name    string
	Files   []*source.File // of a document
	Doc     *parser.Document
	Stored  *support.Grammar
	Options Options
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
	if len(options.Set) > 0 && doc.Detail.FaultTree == nil {
		return nil, errNoHouseEvents
	}
	for _, warning := range doc.Warnings {
		options.Warnf("%v", warning)
	}
	return &Input{Name: files[0].Name, Files: files, Doc: doc, Options: options}, nil
}

var errNoHouseEvents = &FieldError{"set", "only an Open-PSA model has house events; a variable takes its value from an assumption"}

// RequireTopGates gives the warning or the error that Options.Undecided has held back.
func (in *Input) RequireTopGates() error {
	if in.Doc == nil || in.Doc.Detail.FaultTree == nil || in.Doc.Detail.FaultTree.LeftOut == nil {
		return nil
	}
	model := in.Doc.Detail.FaultTree
	if model.NoTopGate || in.Options.Strict {
		return model.LeftOut
	}
	in.Options.Warnf("%v", model.LeftOut)
	return nil
}

func (o Options) parsing(file *source.File) parser.Options {
	wanted := *cmp.Or(o.Detail, &detail.Options{})
	wanted.Complex, wanted.FaultTree.Set, wanted.FaultTree.Undecided = true, o.Set, o.Undecided
	return parser.Options{Name: file.Name, Format: parser.Format(o.Format), Signal: o.Signal, Strict: o.Strict,
		MissionTime: o.MissionTime, LateWeights: true, Detail: &wanted}
}

func openStored(file *source.File, options Options) (*Input, error) {
	if options.Signal != "" {
		return nil, fmt.Errorf("%s: a stored grammar has no signals", file.Name)
	}
	if len(options.Set) > 0 {
		return nil, &FieldError{"set", file.Name + " is a stored grammar, which keeps the house events that it was compiled with"}
	}
	if options.MissionTime != nil {
		return nil, fmt.Errorf("%s: a stored grammar keeps the probabilities of the mission time that it was compiled with", file.Name)
	}
	g, err := support.Read(file)
	if err != nil {
		return nil, err
	}
	if m := g.Vars().Multiplier(); !g.Vars().Weighted() && (!m.IsInt() || m.Sign() < 0) { // the total is then no count
		g = g.Under(g.Vars().WithWeights(map[formula.Lit]*big.Rat{}), nil)
	}
	return &Input{Name: file.Name, Stored: g, Options: options}, nil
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
	if in.Doc == nil || len(in.Doc.Outputs) <= 1 {
		return nil
	}
	return &OutputsError{in.Name, in.Doc.Outputs}
}

// Formula returns an input that must be one formula, as it is written.
func (in *Input) Formula() (*formula.Formula, error) {
	vars, err := in.weighed(in.vars())
	if err != nil {
		in.Options.Warnf("some events have no probability, so all weights are left out")
		vars = in.vars().WithWeights(nil)
	}
	return in.formulaOver(in.Options.asPrinted(vars)), in.requireOneOutput()
}

func (in *Input) formulaOver(vars *formula.Vars) *formula.Formula {
	if in.Stored != nil {
		return in.Stored.Formula().WithVars(vars)
	}
	return in.Doc.Formula.WithVars(vars)
}

func (in *Input) vars() *formula.Vars {
	if in.Stored != nil {
		return in.Stored.Vars()
	}
	return in.Doc.Formula.Vars()
}

func (in *Input) notes() rules.Notes {
	if in.Stored == nil {
		return rules.Notes{}
	}
	return in.Stored.Words.Notes()
}

// weighed checks that no event of a fault tree that matters still lacks its probability.
func (in *Input) weighed(vars *formula.Vars) (*formula.Vars, error) {
	if in.Doc == nil {
		return vars, nil
	}
	return in.Doc.Weighed(vars)
}

// requireKept fails if a stored grammar does not know the value of a variable that is shown or assumed.
func (in *Input) requireKept(vars *formula.Vars, assumed []formula.Lit) error {
	if in.Stored == nil || !in.vars().Projected() {
		return nil
	}
	needed := vars.Shown()
	for _, l := range assumed {
		needed = append(needed, l.Var())
	}
	if i := slices.IndexFunc(needed, func(v formula.Var) bool { return !in.vars().IsShown(v) }); i >= 0 {
		return fmt.Errorf("%q was projected away when the grammar was compiled", in.vars().Name(needed[i]))
	}
	return nil
}

// Package blif reads circuits in the Berkeley Logic Interchange Format, as SIS, ABC and Yosys write it.
package blif

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/netlist"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// Limits on what copies of models add, since each level of them can double a circuit.
const (
	maxCopiedWords = 5_000_000
	maxNesting     = 1000
)

// remarks are the commands that say nothing of what a circuit computes.
const remarks = ".area .delay .wire .wire_load_slope .input_arrival .default_input_arrival .output_required .default_output_required " +
	".input_drive .default_input_drive .output_load .default_output_load .max_input_load .default_max_input_load .and_gate_delay " +
	".clock .cycle .clock_event .latch_order .cname .attr .param"

type reader struct {
	netlist.Netlist
	models      map[string]*model
	warnings    []*source.Error
	copies      int
	copiedWords int
}

// scope is what stands before the names in a copy of a model. It has a #, which no name in a file has.
type scope string

func (s scope) of(name netlist.Mention) netlist.Mention {
	return netlist.Mention{Name: string(s) + name.Name, Place: name.Place}
}

// Detect reports whether a file begins with one of BLIF's commands.
func Detect(file *source.File) bool {
	first, _ := (&reading.Words{Rest: reading.Opening(file)}).Next()
	return slices.Contains([]string{".model", ".inputs", ".outputs", ".names", ".search"}, first)
}

// Read returns the outputs of a file's first model.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{models: map[string]*model{}}
	top, err := r.readModels(file)
	if err != nil {
		return nil, err
	}
	for _, input := range top.inputs {
		if _, err := r.AddInput(input); err != nil {
			return nil, err
		}
	}
	if err := r.addBody(top, "", 0); err != nil {
		return nil, err
	}
	if err := r.Link(); err != nil {
		return nil, err
	}
	result, err := r.Result(file, r.Inputs(), top.outputs, options.Signal)
	if err == nil {
		result.Warnings = r.warnings
	}
	return result, err
}

func (r *reader) addBody(m *model, in scope, depth int) error {
	m.open = true
	for _, s := range m.body {
		if depth > 0 {
			r.copiedWords += 1 + len(s.words)*(1+len(s.rows))
		}
		if r.copiedWords > maxCopiedWords {
			return s.command.Errorf("the copies that .subckt makes have more signals and table cells than the limit of %d", maxCopiedWords)
		}
		if err := r.add(s, in, depth); err != nil {
			return err
		}
	}
	m.open = false
	return nil
}

func (r *reader) add(s *statement, in scope, depth int) (err error) {
	switch command, n := s.command.Name, len(s.words); {
	case command == ".names" && n > 0:
		term := netlist.Term{Operands: make([]netlist.Term, n-1)}
		for i := range term.Operands {
			term.Operands[i].Mention = in.of(s.words[i])
		}
		if term.Gate, err = table(s); err != nil {
			return err
		}
		return r.Define(in.of(s.words[n-1]), term)
	case command == ".latch" && n >= 2:
		_, err = r.AddInput(in.of(s.words[1]))
		return err
	case (command == ".conn" || command == ".barbuf") && n == 2:
		return r.connect(in.of(s.words[0]), in.of(s.words[1]))
	case command == ".subckt" && n > 0:
		return r.addCopy(s, in, depth)
	case slices.Contains([]string{".names", ".latch", ".conn", ".barbuf", ".subckt"}, command):
		return s.command.Errorf("%s cannot have %d names", command, n)
	case command == ".gate" || command == ".mlatch":
		return s.command.Errorf("%s names a cell of a library, whose function is not in this file; ABC's unmap turns cells into .names", command)
	case slices.Contains(strings.Fields(remarks), command):
		return nil
	}
	return s.command.Errorf("%s is not supported, and leaving it out could change the answer", source.Clip(s.command.Name))
}

func (r *reader) connect(from, to netlist.Mention) error {
	return r.Define(to, netlist.Term{Mention: from})
}

// addCopy reads ".subckt model formal=actual ...".
func (r *reader) addCopy(s *statement, in scope, depth int) error {
	name := s.words[0]
	m := r.models[name.Name]
	switch {
	case m == nil:
		return name.Errorf("the file has no model called %q; Yosys writes only .names after synth -flatten", source.Clip(name.Name))
	case m.open:
		return name.Errorf("the model %q holds a copy of itself", source.Clip(name.Name))
	case depth == maxNesting:
		return name.Errorf("models nest deeper than the limit of %d", maxNesting)
	}
	r.copies++
	inner := scope(fmt.Sprintf("%s#%d.", source.Clip(name.Name), r.copies))
	for _, word := range s.words[1:] {
		formal, actual := word, word
		formal.Name, actual.Name, _ = strings.Cut(word.Name, "=")
		var err error
		switch isInput, isPort := m.isInput[formal.Name]; {
		case !isPort || actual.Name == "":
			err = word.Errorf("expected an input or output of %q, = and a signal, found %q", source.Clip(name.Name), source.Clip(word.Name))
		case isInput:
			err = r.connect(in.of(actual), inner.of(formal))
		default:
			err = r.connect(inner.of(formal), in.of(actual))
		}
		if err != nil {
			return err
		}
	}
	return r.addBody(m, inner, depth+1)
}

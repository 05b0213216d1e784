// Package netlist links signals that are defined by name in any order, as
// circuits and fault trees have them.
package netlist

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// Netlist gathers definitions. The zero value is empty.
type Netlist struct {
	builder formula.Builder
	inputs  []string
	signals map[string]*signal
	defined []*signal
	path    []*signal // the signals being resolved, outermost first
}

// Mention is a name at a place.
type Mention struct {
	Name string
	source.Place
}

// Gate builds a formula over its operands.
type Gate func(b *formula.Builder, operands []formula.Ref) formula.Ref

// Term is a gate over further terms, or with no gate the mention of a signal.
type Term struct {
	Mention
	Gate     Gate
	Operands []Term
}

type signal struct {
	Mention
	definition Term
	ref        formula.Ref
	state      resolution
}

type resolution uint8

const (
	unresolved resolution = iota
	resolving
	resolved
)

// GateOf returns an And, Or or Xor of any number of operands.
func GateOf(op formula.Op, negated bool) Gate {
	return func(b *formula.Builder, operands []formula.Ref) formula.Ref {
		return b.Gate(op, operands...).NotIf(negated)
	}
}

func (n *Netlist) add(s *signal) error {
	if _, taken := n.signals[s.Name]; taken {
		return s.Errorf("%q is defined twice", s.Name)
	}
	if n.signals == nil {
		n.signals = map[string]*signal{}
	}
	n.signals[s.Name] = s
	n.defined = append(n.defined, s)
	return nil
}

// Define names a term.
func (n *Netlist) Define(name Mention, definition Term) error {
	return n.add(&signal{Mention: name, definition: definition})
}

// Defines reports whether a signal has that name.
func (n *Netlist) Defines(name string) bool { return n.signals[name] != nil }

// Inputs returns the inputs as variables.
func (n *Netlist) Inputs() *formula.Vars { return formula.Named(n.inputs...) }

// AddInput defines a signal as the next variable.
func (n *Netlist) AddInput(name Mention) (formula.Var, error) {
	v := formula.Var(len(n.inputs))
	n.inputs = append(n.inputs, name.Name)
	return v, n.add(&signal{Mention: name, ref: v.Ref(), state: resolved})
}

// Link resolves every definition and the further terms, so that a fault anywhere is reported.
func (n *Netlist) Link(further ...Term) error {
	for _, s := range n.defined {
		if err := n.resolve(s, 0); err != nil {
			return err
		}
	}
	for i := range further {
		if _, err := n.build(&further[i], 0); err != nil {
			return err
		}
	}
	return nil
}

func (n *Netlist) resolve(s *signal, depth int) (err error) {
	switch s.state {
	case resolving:
		var names []string
		for _, link := range n.path[slices.Index(n.path, s):] {
			names = append(names, link.Name)
		}
		const listed = 10
		if len(names) > listed {
			names = append(names[:listed], "...")
		}
		return s.Errorf("%q depends on itself through the cycle %s -> %s", s.Name, strings.Join(names, " -> "), s.Name)
	case unresolved:
		s.state, n.path = resolving, append(n.path, s)
		s.ref, err = n.build(&s.definition, depth)
		s.state, n.path = resolved, n.path[:len(n.path)-1]
	}
	return err
}

func (n *Netlist) build(t *Term, depth int) (formula.Ref, error) {
	if depth > deep.Limit {
		var err error
		ref := deep.Call(func() (ref formula.Ref) { ref, err = n.build(t, 0); return ref })
		return ref, err
	}
	if t.Gate == nil {
		s, known := n.signals[t.Name]
		if !known {
			return 0, t.Errorf("%q is used but never defined", t.Name)
		}
		err := n.resolve(s, depth+1)
		return s.ref, err
	}
	operands := make([]formula.Ref, len(t.Operands))
	for i := range t.Operands {
		var err error
		if operands[i], err = n.build(&t.Operands[i], depth+1); err != nil {
			return 0, err
		}
	}
	return t.Gate(&n.builder, operands), nil
}

// Result returns the linked outputs, or only the chosen signal. A fault that
// has no place is reported in file.
func (n *Netlist) Result(file *source.File, vars *formula.Vars, outputs []Mention, chosen string) (*reading.Result, error) {
	if chosen != "" {
		if _, known := n.signals[chosen]; !known {
			return nil, &source.Error{File: file.Name, Cause: spell.Unknown("signal", chosen, func(yield func(string) bool) {
				for _, s := range n.defined {
					if !yield(s.Name) {
						return
					}
				}
			})}
		}
		outputs = []Mention{{Name: chosen}}
	}
	if len(outputs) == 0 {
		return nil, file.Errorf(0, "the input has no output or top gate")
	}
	roots := make([]formula.Ref, len(outputs))
	for i, output := range outputs {
		var err error
		if roots[i], err = n.build(&Term{Mention: output}, 0); err != nil {
			return nil, err
		}
	}
	doc := &reading.Result{Formula: n.builder.Build(vars, n.builder.And(roots...))}
	doc.IsGate = func(name string) bool {
		_, isInput := vars.Lookup(name)
		return n.Defines(name) && !isInput
	}
	for i, output := range outputs {
		doc.Outputs = append(doc.Outputs, reading.Output{Name: output.Name, Formula: doc.Formula.WithRoot(roots[i])})
	}
	return doc, nil
}

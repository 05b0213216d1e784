package parser

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// netlist links signals that are defined by name in any order, as circuits
// and fault trees have them.
type netlist struct {
	file    *source.File
	builder formula.Builder
	inputs  []string
	signals map[string]*signal
	defined []*signal
	path    []*signal // the signals being resolved, outermost first
}

// mention is a name at a place in the file.
type mention struct {
	name   string
	offset int
}

// term is a gate over further terms, or with no operands the mention of a signal.
type term struct {
	mention
	gate     func(b *formula.Builder, operands []formula.Ref) formula.Ref
	operands []term
}

type signal struct {
	mention
	definition term
	ref        formula.Ref
	state      resolution
	used       bool
}

type resolution uint8

const (
	unresolved resolution = iota
	resolving
	resolved
)

func gateOf(op formula.Op, negated bool) func(*formula.Builder, []formula.Ref) formula.Ref {
	return func(b *formula.Builder, operands []formula.Ref) formula.Ref {
		return b.Gate(op, operands...).NotIf(negated)
	}
}

func (n *netlist) add(s *signal) error {
	if _, taken := n.signals[s.name]; taken {
		return n.file.Errorf(s.offset, "%q is defined twice", s.name)
	}
	if n.signals == nil {
		n.signals = map[string]*signal{}
	}
	n.signals[s.name] = s
	n.defined = append(n.defined, s)
	return nil
}

func (n *netlist) addInput(name mention) (formula.Var, error) {
	v := formula.Var(len(n.inputs))
	n.inputs = append(n.inputs, name.name)
	return v, n.add(&signal{mention: name, ref: v.Ref(), state: resolved})
}

// link resolves every definition, so that a fault anywhere is reported.
func (n *netlist) link() error {
	for _, s := range n.defined {
		if err := n.resolve(s, 0); err != nil {
			return err
		}
	}
	return nil
}

func (n *netlist) resolve(s *signal, depth int) (err error) {
	switch s.state {
	case resolving:
		var names []string
		for _, link := range n.path[slices.Index(n.path, s):] {
			names = append(names, link.name)
		}
		const listed = 10
		if len(names) > listed {
			names = append(names[:listed], "...")
		}
		return n.file.Errorf(s.offset, "%q depends on itself through the cycle %s -> %s", s.name, strings.Join(names, " -> "), s.name)
	case unresolved:
		s.state, n.path = resolving, append(n.path, s)
		s.ref, err = n.build(&s.definition, depth)
		s.state, n.path = resolved, n.path[:len(n.path)-1]
	}
	return err
}

func (n *netlist) build(t *term, depth int) (formula.Ref, error) {
	if depth > deep.Limit {
		var err error
		ref := deep.Call(func() (ref formula.Ref) { ref, err = n.build(t, 0); return ref })
		return ref, err
	}
	if t.gate == nil {
		s, known := n.signals[t.name]
		if !known {
			return 0, n.file.Errorf(t.offset, "%q is used but never defined", t.name)
		}
		s.used = true
		err := n.resolve(s, depth+1)
		return s.ref, err
	}
	operands := make([]formula.Ref, len(t.operands))
	for i := range t.operands {
		var err error
		if operands[i], err = n.build(&t.operands[i], depth+1); err != nil {
			return 0, err
		}
	}
	return t.gate(&n.builder, operands), nil
}

// document returns the linked outputs, or only the chosen signal.
func (n *netlist) document(vars *formula.Vars, outputs []mention, chosen string) (*Document, error) {
	if chosen != "" {
		if _, known := n.signals[chosen]; !known {
			return nil, &Error{File: n.file.Name, Cause: spell.Unknown("signal", chosen, func(yield func(string) bool) {
				for _, s := range n.defined {
					if !yield(s.name) {
						return
					}
				}
			})}
		}
		outputs = []mention{{name: chosen}}
	}
	if len(outputs) == 0 {
		return nil, n.file.Errorf(0, "the input has no output or top gate")
	}
	roots := make([]formula.Ref, len(outputs))
	for i, output := range outputs {
		var err error
		if roots[i], err = n.build(&term{mention: output}, 0); err != nil {
			return nil, err
		}
	}
	doc := &Document{Formula: n.builder.Build(vars, n.builder.And(roots...))}
	for i, output := range outputs {
		doc.Outputs = append(doc.Outputs, Output{output.name, doc.Formula.WithRoot(roots[i])})
	}
	return doc, nil
}

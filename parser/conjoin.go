package parser

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// conjunction joins the parts of a document over one table of variables.
type conjunction struct {
	reading.Result
	parts   []*part
	joined  [][]formula.Var // what each variable of each part becomes
	builder formula.Builder
}

// conjoin returns the conjunction of the parts. Those without a conjecture
// are premises of those with one.
func conjoin(parts []*part) (*reading.Result, error) {
	c := &conjunction{parts: parts}
	for _, p := range parts {
		c.Warnings = append(c.Warnings, p.Warnings...)
	}
	c.warnOfStrangers()
	vars, err := c.weigh(c.project(c.joinNames()))
	if err != nil {
		return nil, err
	}
	circuit, err := c.circuit()
	if err = cmp.Or(err, c.requireSameValues()); err != nil {
		return nil, err
	}
	roots := make([]formula.Ref, len(parts))
	var outputs []formula.Ref
	for i, p := range parts {
		copyOf := reading.Copy(&c.builder, p.Formula, func(v formula.Var) formula.Ref { return c.joined[i][v].Ref() })
		roots[i] = copyOf(p.Formula.Root())
		c.addDetail(i, copyOf)
		if i == circuit {
			for _, output := range p.Outputs {
				outputs = append(outputs, copyOf(output.Formula.Root()))
			}
		}
	}
	root := c.join(roots)
	for i, output := range outputs {
		roots[circuit] = output
		outputs[i] = c.join(roots)
	}
	c.Formula, c.Conjecture = c.builder.Build(vars, root), parts[len(parts)-1].Conjecture
	for i, output := range outputs {
		c.Outputs = append(c.Outputs, reading.Output{Name: parts[circuit].Outputs[i].Name, Formula: c.Formula.WithRoot(output)})
	}
	if c.Conjecture && c.Constraints != nil { // the parts are then no conjuncts
		c.Constraints = wholeConstraints(&c.Result, parts[len(parts)-1].file)
	}
	return &c.Result, nil
}

// addDetail takes over what a part knows beyond its formula.
func (c *conjunction) addDetail(part int, copyOf func(formula.Ref) formula.Ref) {
	p := c.parts[part]
	for _, constraint := range p.Constraints {
		constraint.Root = copyOf(constraint.Root)
		c.Constraints = append(c.Constraints, constraint)
	}
	for _, feature := range p.Features {
		feature.Var = c.joined[part][feature.Var]
	}
	c.Features, c.FaultTree = append(c.Features, p.Features...), cmp.Or(c.FaultTree, p.FaultTree)
}

func (p *part) errorf(format string, args ...any) *Error {
	return &Error{File: p.file.Name, Cause: fmt.Sprintf(format, args...)}
}

// circuit returns the part whose outputs the whole has, each under all other parts, or -1.
func (c *conjunction) circuit() (int, error) {
	found := slices.IndexFunc(c.parts, func(p *part) bool { return len(p.Outputs) > 0 })
	for i, p := range c.parts {
		if len(p.Outputs) <= 1 || i == found {
			continue
		}
		if other := c.parts[found]; len(other.Outputs) > 1 {
			return 0, p.errorf("both this and %s have several outputs, so it is unclear which to conjoin; choose a signal", other.file.Name)
		}
		found = i
	}
	return found, nil
}

func (c *conjunction) join(roots []formula.Ref) formula.Ref {
	premises := slices.IndexFunc(c.parts, func(p *part) bool { return p.Conjecture })
	if premises <= 0 {
		return c.builder.And(roots...)
	}
	return c.builder.Implies(c.builder.And(roots[:premises]...), c.builder.And(roots[premises:]...))
}

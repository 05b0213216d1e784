package openpsa

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/netlist"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

// outputs returns the chosen event, or else the gates that no gate uses, and marks what is needed.
func (m *model) outputs(file *source.File, chosen string) (outputs []netlist.Mention, err error) {
	var pending []*definition
	if chosen != "" {
		d, err := m.signal(file, chosen)
		if err != nil {
			return nil, err
		}
		pending, outputs = append(pending, d), append(outputs, m.mention(d))
	}
	for _, d := range m.events {
		if chosen != "" || d.kind != gate {
			continue
		}
		if pending = append(pending, d); !d.used { // the others too, or a cycle could hide
			outputs = append(outputs, m.mention(d))
		}
	}
	return outputs, need(pending)
}

// need marks some definitions and all that they use, and returns the first fault among them.
func need(pending []*definition) error {
	for ; len(pending) > 0; pending = pending[1:] {
		if d := pending[0]; d.fault != nil {
			return d.fault
		} else if !d.needed {
			d.needed, pending = true, append(pending, d.uses...)
		}
	}
	return nil
}

func (m *model) signal(file *source.File, name string) (*definition, error) {
	if d := m.visible(key{name: name}, m.root); d != nil {
		return d, nil
	}
	if hidden := m.named[key{name: name}]; len(hidden) == 1 {
		return hidden[0], nil
	} else if len(hidden) > 1 {
		return nil, &source.Error{File: file.Name, Cause: fmt.Sprintf("several signals are called %q; write a path, such as %q", name, hidden[0].path())}
	}
	return nil, &source.Error{File: file.Name, Cause: spell.Unknown("signal", name, func(yield func(string) bool) {
		for _, d := range m.events {
			if !yield(m.label(d)) {
				return
			}
		}
	})}
}

// linker makes a netlist of the needed gates. Every basic event is an input, needed or not.
type linker struct {
	*model
	values  *evaluator
	net     netlist.Netlist
	weights map[formula.Lit]*big.Rat
	bare    bareEvents
	causes  int // toward maxCauses
}

// bareEvent has no probability.
type bareEvent struct {
	label string
	why   *fault // nil if it is not needed
}

func (l *linker) link(file *source.File, outputs []netlist.Mention) (*reading.Result, error) {
	l.weights = map[formula.Lit]*big.Rat{}
	for _, d := range l.events {
		var err error
		switch {
		case d.group != nil:
			err = l.addGroup(d.group)
		case d.kind == basicEvent:
			err = l.addEvent(d)
		case d.needed:
			err = l.net.Define(l.mention(d), d.term)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := l.checkRules(); err != nil {
		return nil, err
	}
	if err := l.net.Link(); err != nil {
		return nil, err
	}
	result, err := l.net.Result(file, l.net.Inputs().WithWeights(l.weights), outputs, "")
	if err == nil && l.bare != nil {
		result.Weighed = l.bare.weighed
	}
	return result, err
}

func (l *linker) addEvent(d *definition) error {
	var p *big.Rat
	var why *fault
	switch {
	case len(d.Children) > 0:
		var err error
		if p, err = l.values.probability(d.element, d.name, d.scope, d.needed); err != nil && d.needed {
			return err
		}
		l.pardon(err)
	case !d.needed:
	case d.undeclared:
		if why = faultAt(d.element, "%q is used but never defined, so it has no probability", d.name); l.anyData {
			l.warn(d.element, "%q is never defined, and is taken for a basic event", d.name)
		}
	default:
		why = faultAt(d.element, "%q has no probability", d.name)
	}
	if p == nil {
		l.bare = append(l.bare, bareEvent{l.label(d), why})
	}
	return l.addInput(l.mention(d), p)
}

// pardon makes a warning of any fault in what is not needed.
func (l *linker) pardon(err error) {
	if f, ok := errors.AsType[*fault](err); ok {
		l.warn(&element{Place: f.at}, "%s; but no asked gate depends on it", f.cause)
	}
}

func (l *linker) addInput(name netlist.Mention, p *big.Rat) error {
	v, err := l.net.AddInput(name)
	if p != nil {
		weight.SetProbability(l.weights, v, p)
	}
	return err
}

type bareEvents []bareEvent

// weighed hides an event that is not needed, since both its values would otherwise count in full.
func (events bareEvents) weighed(vars *formula.Vars) (*formula.Vars, error) {
	weights, hidden := vars.Weights(), map[formula.Var]bool{}
	for _, event := range events {
		switch v, known := vars.Lookup(event.label); {
		case !known || !vars.IsShown(v) || weights[v.Lit(true)] != nil:
		case event.why != nil:
			return vars, event.why.at.Errorf("%s; give it one, add a file of weights, or ask unweighted", event.why.cause)
		default:
			hidden[v] = true
		}
	}
	if len(hidden) == 0 {
		return vars, nil
	}
	return vars.Project(slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return hidden[v] })...), nil
}

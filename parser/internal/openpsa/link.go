package openpsa

import (
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/netlist"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

// linkSignal returns one event.
func (l *linker) linkSignal(name string) (*reading.Result, error) {
	d, err := l.lookUp("signal", name, func(*definition) bool { return true })
	if err != nil {
		return nil, err
	}
	return l.linkGates([]*definition{d}, []*definition{d})
}

// linkTopGates returns the gates that no gate uses. The others are needed too, or a cycle could hide.
func (l *linker) linkTopGates(undecided bool) (*reading.Result, error) {
	gates := slices.DeleteFunc(slices.Clone(l.events), func(d *definition) bool { return d.kind != gate })
	tops := slices.DeleteFunc(slices.Clone(gates), func(d *definition) bool { return d.used })
	tree := l.firstEventTree()
	if tree == nil {
		return l.linkGates(tops, gates)
	}
	leftOut := tree.Errorf("the event tree %q is left out, and this answer is about the top gates alone; ask for the sequences, or choose a signal", tree.Attribute("name"))
	if len(gates) == 0 {
		if leftOut = tree.Errorf("the input has an event tree and no top gate; ask for the sequences, or choose one as the signal"); !undecided {
			return nil, leftOut
		}
		tops = append(tops, l.always())
	}
	result, err := l.linkGates(tops, slices.Concat(gates, tops))
	switch {
	case err != nil:
	case undecided:
		result.FaultTree.LeftOut, result.FaultTree.NoTopGate = leftOut, len(gates) == 0
	default:
		result.Warn(leftOut)
	}
	return result, err
}

func (l *linker) linkGates(outputs, needed []*definition) (*reading.Result, error) {
	if err := need(needed); err != nil {
		return nil, err
	}
	result, err := l.link(outputs)
	if err == nil {
		result.FaultTree.Tree = func(output int) *plant.Node { return l.newDrawer().node(outputs[output]) }
	}
	return result, err
}

// anonymous adds a gate for a formula that has no name. No element can refer to the name that it gets.
func (m *model) anonymous(e *element, from *scope) *definition {
	d := &definition{element: &element{Place: e.Place, Children: []*element{e}}, kind: gate, scope: from,
		key: key{name: " " + strconv.Itoa(len(m.events))}}
	m.events = append(m.events, d)
	return d
}

// always adds a gate that is true, since a netlist needs an output and an event tree may need no gate.
func (m *model) always() *definition {
	d := m.anonymous(m.firstEventTree(), m.root)
	d.term = constant(true)
	return d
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

// lookUp finds an event that the user names. The likely ones are offered for a name that is unknown.
func (m *model) lookUp(what, name string, likely func(*definition) bool) (*definition, error) {
	if d := m.visible(key{name: name}, m.root); d != nil {
		return d, nil
	}
	if hidden := m.named[key{name: name}]; len(hidden) == 1 {
		return hidden[0], nil
	} else if len(hidden) > 1 {
		return nil, m.errorf("several %ss are called %q; write a path, such as %q", what, name, hidden[0].path())
	}
	return nil, m.errorf("%s", spell.Unknown(what, name, func(yield func(string) bool) {
		for _, d := range m.events {
			if likely(d) && !yield(m.label(d)) {
				return
			}
		}
	}))
}

// linker makes a netlist of the needed gates. Every basic event is an input, needed or not.
type linker struct {
	*model
	values        *evaluator
	net           netlist.Netlist
	probabilities []*expr // of the inputs
	descriptions  map[string]string
	bare          bareEvents
	causes        int // toward maxCauses
}

// bareEvent has no probability.
type bareEvent struct {
	label string
	why   *fault // nil if it is not needed
}

func (l *linker) link(outputs []*definition) (*reading.Result, error) {
	l.descriptions = map[string]string{}
	for _, d := range l.events {
		if err := l.addDefinition(d); err != nil {
			return nil, err
		}
	}
	if err := l.checkRules(); err != nil {
		return nil, err
	}
	if err := l.net.Link(); err != nil {
		return nil, err
	}
	weights := map[formula.Lit]*big.Rat{}
	for v, p := range l.probabilities {
		if p.Value != nil {
			weight.SetProbability(weights, formula.Var(v), p.Value)
		}
	}
	mentions := make([]netlist.Mention, len(outputs))
	for i, d := range outputs {
		mentions[i] = l.mention(d)
	}
	result, err := l.net.Result(l.files[0], l.net.Inputs().WithWeights(weights), mentions, "")
	if err != nil {
		return nil, err
	}
	if l.bare != nil {
		result.Weighed = l.bare.weighed
	}
	result.FaultTree = &plant.Model{Files: l.files, Hours: l.values.hours, HasEventTrees: l.firstEventTree() != nil,
		Weights: byName(result.Formula.Vars(), l.probabilities), Labels: l.descriptions}
	return result, nil
}

func byName(vars *formula.Vars, weights []*expr) map[string]*expr {
	named := make(map[string]*expr, len(weights))
	for v, x := range weights {
		named[vars.Name(formula.Var(v))] = x
	}
	return named
}

func (l *linker) describe(name string, e *element) {
	if label := l.labels[e]; label != "" && l.descriptions[name] == "" {
		l.descriptions[name] = label
	}
}

func (l *linker) addDefinition(d *definition) error {
	l.describe(l.label(d), d.element)
	switch {
	case d.group != nil:
		return l.addGroup(d.group)
	case d.kind == basicEvent:
		return l.addEvent(d)
	case d.isTarget: // a gate of its own, which can be replaced
		return l.net.Define(l.mention(d), netlist.Term{Gate: netlist.GateOf(formula.And, false), Operands: []netlist.Term{d.term, constant(true)}})
	case d.needed:
		return l.net.Define(l.mention(d), d.term)
	}
	return nil
}

func (l *linker) addEvent(d *definition) error {
	var why *fault
	switch {
	case len(d.Children) > 0:
		var err error
		if d.value, err = l.values.probability(d.element, d.name, d.scope, d.needed); err != nil && d.needed {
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
	if d.value == nil {
		l.bare, d.value = append(l.bare, bareEvent{l.label(d), why}), stochastic.Invalid(why)
	}
	return l.addInput(l.mention(d), d.value)
}

// pardon makes a warning of any fault in what is not needed.
func (l *linker) pardon(err error) {
	if f, ok := errors.AsType[*fault](err); ok {
		l.warn(&element{Place: f.At}, "%s; but no asked gate depends on it", f.Cause)
	}
}

func (l *linker) addInput(name netlist.Mention, p *expr) error {
	_, err := l.net.AddInput(name)
	l.probabilities = append(l.probabilities, p)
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
			return vars, event.why.At.Errorf("%s; give it one, add a file of weights, or ask unweighted", event.why.Cause)
		default:
			hidden[v] = true
		}
	}
	if len(hidden) == 0 {
		return vars, nil
	}
	return vars.Project(slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return hidden[v] })...), nil
}

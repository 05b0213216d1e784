package openpsa

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser/internal/netlist"
)

// readFormulas gives each gate and house event its term, or its fault.
func (m *model) readFormulas() {
	for _, d := range m.events {
		switch {
		case d.kind == basicEvent:
		case d.kind == houseEvent && len(d.Children) == 0: // the standard's default
			d.term = constant(false)
		case len(d.Children) != 1:
			d.fault = faultAt(d.element, "%q needs exactly one formula, and has %d", d.name, len(d.Children))
		default:
			d.term, d.fault = m.term(d.Children[0], d)
		}
	}
}

// setHouseEvents overrides the model's own values.
func (m *model) setHouseEvents(values map[string]bool) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		d, err := m.lookUp("house event", name, func(d *definition) bool { return d.kind == houseEvent })
		if err != nil {
			return err
		}
		if d.kind != houseEvent {
			return m.errorf("only house events can be set, and %q is a %s", name, inWords(string(d.kind)))
		}
		d.term, d.fault, d.uses = constant(values[name]), nil, nil
		d.set = strconv.FormatBool(values[name])
	}
	return nil
}

func constant(value bool) netlist.Term {
	return netlist.Term{Gate: netlist.GateOf(formula.And, !value)}
}

func isReference(e *element) bool {
	what := kind(e.Tag)
	return what == gate || what == basicEvent || what == houseEvent || what == "event"
}

func (m *model) term(e *element, owner *definition) (t netlist.Term, err error) {
	switch {
	case isReference(e):
		d, err := m.event(e, owner.scope)
		if err != nil {
			return t, err
		}
		d.used, owner.uses = true, append(owner.uses, d)
		return netlist.Term{Mention: m.mention(d)}, nil
	case e.Tag == "constant" || e.Tag == "bool":
		value, bad := truth(e)
		if bad != nil {
			return t, bad
		}
		return constant(value), nil
	}
	if t.Gate, err = connective(e); err != nil {
		return t, err
	}
	if n := len(e.Children); n == 0 || e.Tag == "not" && n != 1 || e.Tag == "imply" && n != 2 {
		return t, faultAt(e, "<%s> cannot have %d operands", e.Tag, n)
	}
	t.Operands = make([]netlist.Term, len(e.Children))
	for i, child := range e.Children {
		if t.Operands[i], err = m.term(child, owner); err != nil {
			return t, err
		}
	}
	return t, nil
}

// event resolves a reference. The standard lets a basic event go undeclared.
func (m *model) event(e *element, from *scope) (*definition, error) {
	name, wanted := e.Attribute("name"), kind(e.Tag)
	d, bad := m.resolve(e, key{name: name}, from)
	if wanted == "event" {
		wanted = kind(e.Attribute("type"))
	}
	switch {
	case bad != nil:
		return nil, bad
	case len(e.Children) > 0:
		return nil, unsupported(e.Children[0])
	case d == nil && (cmp.Or(wanted, basicEvent) != basicEvent || strings.Contains(name, ".")):
		return nil, undefined(e)
	case d == nil:
		d = &definition{element: e, kind: basicEvent, key: key{name: name}, scope: m.root, undeclared: true}
		return d, m.add(d)
	case wanted != "" && wanted != d.kind:
		m.warn(e, "%q is referred to as a %s, and defined as a %s", name, wanted, d.kind)
	}
	return d, nil
}

func truth(e *element) (bool, *fault) {
	value, err := strconv.ParseBool(e.Attribute("value"))
	if err != nil {
		return false, faultAt(e, "a constant is true or false, not %q", e.Attribute("value"))
	}
	return value, nil
}

func connective(e *element) (netlist.Gate, error) {
	switch e.Tag {
	case "and", "nand", "not":
		return netlist.GateOf(formula.And, e.Tag != "and"), nil
	case "or", "nor":
		return netlist.GateOf(formula.Or, e.Tag == "nor"), nil
	case "xor", "iff": // each iff of a chain negates the parity once
		return netlist.GateOf(formula.Xor, e.Tag == "iff" && len(e.Children)%2 == 0), nil
	case "imply":
		return func(b *formula.Builder, operands []formula.Ref) formula.Ref {
			return b.Implies(operands[0], operands[1])
		}, nil
	case "atleast", "cardinality":
		return vote(e)
	}
	return nil, unsupported(e)
}

func vote(e *element) (netlist.Gate, error) {
	least, err := wholeNumber(e, "min")
	most := len(e.Children)
	if err == nil && e.Tag == "cardinality" {
		if most, err = wholeNumber(e, "max"); err == nil && least > most {
			err = faultAt(e, "the min of <cardinality> is above its max")
		}
	}
	return func(b *formula.Builder, operands []formula.Ref) formula.Ref {
		return b.Between(least, most, operands...)
	}, err
}

func wholeNumber(e *element, attribute string) (int, error) {
	n, err := strconv.Atoi(e.Attribute(attribute))
	if err != nil || n < 0 {
		return 0, faultAt(e, "<%s> needs a whole number as its %s, not %q", e.Tag, attribute, e.Attribute(attribute))
	}
	return n, nil
}

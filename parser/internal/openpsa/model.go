package openpsa

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/parser/internal/netlist"
)

// kind is what a definition defines, as the tag that refers to it.
type kind string

const (
	gate       kind = "gate"
	basicEvent kind = "basic-event"
	houseEvent kind = "house-event"
	parameter  kind = "parameter"
)

// definition is an event or a parameter.
type definition struct {
	*element // the first reference, if the event is not declared
	kind     kind
	key
	scope      *scope
	private    bool
	undeclared bool
	group      *group // of a basic event that has common causes

	uses  []*definition
	term  netlist.Term // of a gate or a house event, unless it has a fault
	fault error

	used   bool // by some gate
	needed bool // by an asked one
}

// model is all that the files define.
type model struct {
	warnings
	root    *scope
	named   map[key][]*definition // a public one is first
	events  []*definition         // in the order of the files
	groups  []*group
	rules   []rule
	anyData bool // some basic event is declared
}

func newModel() *model { return &model{root: &scope{}, named: map[key][]*definition{}} }

// declare notes the definitions in a container.
func (m *model) declare(container *element, in *scope, private bool) error {
	for _, e := range container.Children {
		var err error
		switch e.Tag {
		case "model-data":
			err = m.declare(e, in, private)
		case "define-fault-tree", "define-component":
			err = m.declareContainer(e, in, private)
		case "define-gate", "define-basic-event", "define-house-event", "define-parameter":
			err = m.define(e, kind(strings.TrimPrefix(e.Tag, "define-")), in, private)
		case "define-CCF-group":
			m.groups = append(m.groups, &group{element: e, scope: in, private: private})
		case "define-substitution", "define-alignment":
			m.rules = append(m.rules, rule{e, in})
		case "define-event-tree", "define-initiating-event", "define-initiating-event-group", "define-rule",
			"define-consequence", "define-consequence-group", "define-extern-library", "define-extern-function":
			// No gate depends on these, but through <extern-function>, which is refused.
		default:
			err = unsupported(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// nameAndRole reads the attributes of a definition, which inherits its container's role.
func nameAndRole(e *element, inherited bool) (name string, private bool, err error) {
	if name = e.Attribute("name"); name == "" {
		return "", false, faultAt(e, "<%s> needs a name", e.Tag)
	}
	role := e.Attribute("role")
	if role != "" && role != "private" && role != "public" {
		return "", false, faultAt(e, "a role is private or public, not %q", role)
	}
	return name, role == "private" || role == "" && inherited, nil
}

func (m *model) declareContainer(e *element, in *scope, inherited bool) error {
	name, private, err := nameAndRole(e, inherited)
	switch {
	case err != nil:
		return err
	case in.depth == maxScopes:
		return faultAt(e, "components nest deeper than the limit of %d", maxScopes)
	}
	return m.declare(e, in.child(name), private)
}

func (m *model) define(e *element, what kind, in *scope, inherited bool) error {
	name, private, err := nameAndRole(e, inherited)
	if err != nil {
		return err
	}
	m.anyData = m.anyData || what == basicEvent
	return m.add(&definition{element: e, kind: what, key: key{name, what == parameter}, scope: in, private: private})
}

func (m *model) add(d *definition) error {
	if d.scope.own[d.key] != nil || !d.private && m.public(d.key) != nil {
		return faultAt(d.element, "%q is defined twice", d.name)
	}
	if d.scope.own == nil {
		d.scope.own = map[key]*definition{}
	}
	place := 0
	if d.private {
		place = len(m.named[d.key])
	}
	d.scope.own[d.key], m.named[d.key] = d, slices.Insert(m.named[d.key], place, d)
	if d.kind != parameter {
		m.events = append(m.events, d)
	}
	return nil
}

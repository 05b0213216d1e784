package openpsa

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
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
	set   string // the value that the user gave a house event
	value *expr  // of a basic event

	isTarget bool // an event tree sets it
	used     bool // by some gate
	needed   bool // by an asked one
}

// placed is an element, with the scope in which its names are looked up.
type placed struct {
	*element
	scope *scope
}

// model is all that the files define.
type model struct {
	warnings
	root    *scope
	named   map[key][]*definition // a public one is first
	events  []*definition         // in the order of the files
	groups  []*group
	rules   []placed // substitutions and alignments
	anyData bool     // some basic event is declared

	files  []*source.File
	labels map[*element]string
	layer  []placed // the definitions of the event-tree layer

	scopes   map[*element]map[*scope]bool // where each file's definitions are
	joining  []*element                   // included files that are yet to be declared
	repeated repetition
}

func newModel() *model {
	return &model{root: &scope{}, named: map[key][]*definition{}, labels: map[*element]string{}, scopes: map[*element]map[*scope]bool{}}
}

// join declares each file at the top of the model, and after it those that it includes.
func (m *model) join(files []*element) error {
	for _, file := range files {
		m.joining = nil
		if err := m.place(file, m.root, false); err != nil {
			return err
		}
		if err := m.join(m.joining); err != nil {
			return err
		}
	}
	return nil
}

// place declares a file's definitions in a scope, unless they are there.
func (m *model) place(file *element, in *scope, private bool) error {
	if m.scopes[file][in] {
		return nil
	}
	if m.scopes[file] == nil {
		m.scopes[file] = map[*scope]bool{}
	} else if err := m.repeated.add(file.File, file.Place); err != nil {
		return err
	}
	m.scopes[file][in] = true
	return m.declare(file, in, private)
}

// hasPrivate reports whether an included file defines anything that is private to the container around it.
func hasPrivate(e *element, seen map[*element]bool) bool {
	return slices.ContainsFunc(e.Children, func(child *element) bool {
		if seen[child] || child.Tag == "define-fault-tree" {
			return false
		}
		if child.Tag == modelTag {
			seen[child] = true
		}
		return child.Attribute("role") == "private" || hasPrivate(child, seen)
	})
}

// declare notes the definitions in a container.
func (m *model) declare(container *element, in *scope, private bool) error {
	for _, e := range container.Children {
		var err error
		switch e.Tag {
		case modelTag: // what is public can be there only once, but each container has its own of what is private
			if in != m.root && (private || hasPrivate(e, map[*element]bool{})) {
				err = m.place(e, in, private)
			} else {
				m.joining = append(m.joining, e)
			}
		case "model-data":
			err = m.declare(e, in, private)
		case "define-fault-tree", "define-component":
			err = m.declareContainer(e, in, private)
		case "define-gate", "define-basic-event", "define-house-event", "define-parameter":
			err = m.define(e, kind(strings.TrimPrefix(e.Tag, "define-")), in, private)
		case "define-CCF-group":
			m.groups = append(m.groups, &group{element: e, scope: in, private: private})
		case "define-substitution", "define-alignment":
			m.rules = append(m.rules, placed{e, in})
		case eventTreeTag, initiatorTag, initiatorGroupTag, ruleTag, consequenceTag, consequenceGroupTag:
			m.layer = append(m.layer, placed{e, in})
		case "define-extern-library", "define-extern-function":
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

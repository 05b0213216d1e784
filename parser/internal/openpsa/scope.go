package openpsa

import (
	"strings"

	"github.com/cfsat/cfsat/parser/internal/netlist"
)

// maxScopes bounds the containers that a reference is looked for in.
const maxScopes = 100

// key is a name. Events of all kinds share theirs, and parameters have their own.
type key struct {
	name        string
	isParameter bool
}

// scope is the model, a fault tree or a component.
type scope struct {
	name     string
	parent   *scope
	depth    int
	children map[string]*scope
	own      map[key]*definition
}

func (s *scope) child(name string) *scope {
	if s.children == nil {
		s.children = map[string]*scope{}
	}
	if s.children[name] == nil {
		s.children[name] = &scope{name: name, parent: s, depth: s.depth + 1}
	}
	return s.children[name]
}

// follow returns what a name or a dotted path leads to from s, or nil.
func (s *scope) follow(k key) *definition {
	for s != nil && s.own[k] == nil {
		container, rest, dotted := strings.Cut(k.name, ".")
		if !dotted {
			return nil
		}
		s, k.name = s.children[container], rest
	}
	if s == nil {
		return nil
	}
	return s.own[k]
}

func (d *definition) path() string {
	path := d.name
	for s := d.scope; s.parent != nil; s = s.parent {
		path = s.name + "." + path
	}
	return path
}

// label is what results call a definition: its name, or its path if it is private and has a namesake.
func (m *model) label(d *definition) string {
	if d.private && len(m.named[d.key]) > 1 {
		return d.path()
	}
	return d.name
}

func (m *model) mention(d *definition) netlist.Mention {
	return netlist.Mention{Name: m.label(d), Place: d.Place}
}

func (m *model) public(k key) *definition {
	if namesakes := m.named[k]; len(namesakes) > 0 && !namesakes[0].private {
		return namesakes[0]
	}
	return nil
}

// visible looks in the scope, then among the public names, and then in the scopes around it.
func (m *model) visible(k key, from *scope) *definition {
	if d := from.follow(k); d != nil {
		return d
	}
	d := m.public(k)
	for s := from.parent; s != nil && d == nil; s = s.parent {
		d = s.follow(k)
	}
	return d
}

// resolve returns what a reference means, or nil if nothing has that name.
func (m *model) resolve(reference *element, k key, from *scope) (*definition, *fault) {
	if k.name == "" {
		return nil, faultAt(reference, "<%s> needs a name", reference.Tag)
	}
	if d := m.visible(k, from); d != nil {
		return d, nil
	}
	switch hidden := m.named[k]; len(hidden) {
	case 0:
		return nil, nil
	case 1:
		m.warn(reference, "%q is private to another container; write %q", k.name, hidden[0].path())
		return hidden[0], nil
	default:
		return nil, faultAt(reference, "%q is private to other containers; write its path, such as %q or %q", k.name, hidden[0].path(), hidden[1].path())
	}
}

func undefined(reference *element) *fault {
	return faultAt(reference, "%q is used but never defined", reference.Attribute("name"))
}

package openpsa

import "strings"

// checkRules requires that substitutions and alignments are of no consequence, since neither is applied.
// All needed events must have been evaluated.
func (m *model) checkRules() error {
	for _, r := range m.rules {
		if touched := m.touches(r.element, r.scope); touched != nil {
			return faultAt(r.element, "<%s> is not supported, and through its <%s> %q it could change the answer", r.Tag, touched.Tag, touched.Attribute("name"))
		}
	}
	return nil
}

// touches returns an element below e that tests or sets something needed, or nil.
func (m *model) touches(e *element, from *scope) *element {
	switch {
	case e.Tag == "target": // it only comes in where a needed event is tested
		return nil
	case e.Tag == "rule": // it could set anything
		return e
	case isReference(e) || strings.HasPrefix(e.Tag, "set-"):
		k := key{e.Attribute("name"), e.Tag == "set-parameter"}
		meant := m.named[k]
		if d := m.visible(k, from); d != nil {
			meant = []*definition{d}
		}
		for _, d := range meant {
			if d.needed || d.kind == gate && isReference(e) || d.group != nil && d.group.needed() {
				return e
			}
		}
		return nil
	}
	for _, child := range e.Children {
		if touched := m.touches(child, from); touched != nil {
			return touched
		}
	}
	return nil
}

package xmltree

import (
	"strings"

	"github.com/cfsat/cfsat/internal/source"
)

const (
	// MaxExpansion is how many bytes entities may add to a document.
	MaxExpansion = 16 << 20
	// leastExpansion is what a reference counts as, so that empty entities have a limit too.
	leastExpansion = 64
	// mark stands on both sides of an entity's name in decoded text. Unicode keeps it for such uses.
	mark = "\ufdd0"
)

type entity struct {
	value     string
	external  bool // value names a file
	expanding bool
}

// declare notes the entities of a DOCTYPE. It reads no external subset.
func (r *Reader) declare(doctype string, place source.Place) error {
	for words := (declarations{doctype}); words.rest != ""; {
		switch words.next() {
		case "<!ENTITY":
			if err := r.declareEntity(&words, place); err != nil {
				return err
			}
		case "<!ATTLIST":
			for word := words.next(); word != ">" && word != ""; word = words.next() {
				if isQuoted(word) {
					return place.Errorf("default attributes in <!ATTLIST> are not supported, and leaving them out could change the answer")
				}
			}
		}
	}
	return nil
}

func (r *Reader) declareEntity(words *declarations, place source.Place) error {
	name, value, external := words.next(), words.next(), false
	if value == "PUBLIC" {
		words.next()
	}
	if value == "PUBLIC" || value == "SYSTEM" {
		value, external = words.next(), true
	}
	switch {
	case name == "%":
		return place.Errorf("the parameter entity %q is not supported", source.Clip(value))
	case !isQuoted(value):
		return place.Errorf("the entity %q needs a value in quotes", source.Clip(name))
	case r.entities == nil:
		r.entities, r.marks = map[string]*entity{}, map[string]string{}
	}
	if r.entities[name] == nil { // XML has the first declaration hold
		r.entities[name], r.marks[name] = &entity{value: value[1 : len(value)-1], external: external}, mark+name+mark
	}
	return nil
}

// declarations walks over the words, quoted strings and brackets of a DOCTYPE.
type declarations struct{ rest string }

func (d *declarations) next() string {
	text := strings.TrimSpace(d.rest)
	end := strings.IndexAny(text, " \t\n\"'[]>")
	switch {
	case end < 0:
		end = len(text)
	case isQuote(text[0]):
		end = 2 + strings.IndexByte(text[1:], text[0])
	case end == 0:
		end = 1
	}
	d.rest = text[end:]
	return text[:end]
}

func isQuote(b byte) bool { return b == '"' || b == '\'' }

func isQuoted(word string) bool { return len(word) > 1 && isQuote(word[0]) }

// expand adds decoded text to an element, with the content of the entities that it refers to.
func (r *Reader) expand(text string, into *frame, place source.Place, depth int) error {
	for {
		before, rest, found := strings.Cut(text, mark)
		if into.text = append(into.text, before...); !found {
			return nil
		}
		var name string
		name, text, _ = strings.Cut(rest, mark)
		content, err := r.content(name, place, depth+1)
		if err != nil {
			return err
		}
		into.Children, into.text = append(into.Children, content.Children...), append(into.text, content.Text...)
	}
}

// content reads an entity. All that an internal one holds has the place of the reference.
func (r *Reader) content(name string, place source.Place, depth int) (*Element, error) {
	e := r.entities[name]
	switch {
	case e == nil:
		return nil, place.Errorf("bad XML: illegal character code U+FDD0")
	case e.expanding:
		return nil, place.Errorf("the entity %q refers to itself, so it expands without bound", name)
	case depth > MaxNesting:
		return nil, place.Errorf("entities nest deeper than the limit of %d", MaxNesting)
	case e.external && r.External == nil:
		return nil, place.Errorf("the entity %q names another file, which this format does not allow", name)
	}
	if r.expanded += max(len(e.value), leastExpansion); r.expanded > MaxExpansion {
		return nil, place.Errorf("an entity expands to more than the limit of %d MiB", MaxExpansion>>20)
	}
	e.expanding = true
	defer func() { e.expanding = false }()
	if e.external {
		children, err := r.External(e.value, place, depth)
		return &Element{Children: children}, err
	}
	return r.parse(e.value, func(int) source.Place { return place }, depth)
}

// Package xmltree reads XML as a tree of elements that know their places.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
)

// MaxNesting keeps a walk over the elements within one stack.
const MaxNesting = 10_000

// Element is an XML element. Tags and attributes go by their local names.
type Element struct {
	Tag string
	source.Place
	Children []*Element
	Text     string // its own character data, unless that is all blank
	TextAt   int    // the offset where that begins

	attributes []xml.Attr
}

// Attribute returns a value without the blanks around it, or "" if there is none.
func (e *Element) Attribute(name string) string { return strings.TrimSpace(e.ExactAttribute(name)) }

// ExactAttribute returns a value with its blanks.
func (e *Element) ExactAttribute(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// Reader reads the files of one document, which share its limits. The zero value is ready to use.
type Reader struct {
	// External, if set, returns the elements of the file that a SYSTEM entity names. It is given
	// the place of the reference, and the depth there.
	External func(name string, at source.Place, depth int) ([]*Element, error)

	entities map[string]*entity
	marks    map[string]string // what the decoder puts in for each entity
	expanded int
}

// Read returns the top elements of a file that stands alone.
func Read(file *source.File) ([]*Element, error) { return new(Reader).Read(file, 0) }

// Read returns the top elements of a file, which will stand below that many others.
func (r *Reader) Read(file *source.File, depth int) ([]*Element, error) {
	content, err := r.Content(file, depth)
	return content.Children, err
}

// Content is Read, but returns an element without a tag, whose Text is what stands outside the top elements.
func (r *Reader) Content(file *source.File, depth int) (*Element, error) {
	outer, outerMarks := r.entities, r.marks
	defer func() { r.entities, r.marks = outer, outerMarks }()
	r.entities, r.marks = maps.Clone(outer), maps.Clone(outerMarks) // a file's declarations end with it
	return r.parse(file.Text, file.At, depth)
}

// parsing is the reading of one text.
type parsing struct {
	*Reader
	depth int // of the text
	open  []frame
}

type frame struct {
	*Element
	text []byte
}

// parse returns an element without a tag that holds the text's content.
func (r *Reader) parse(text string, at func(offset int) source.Place, depth int) (*Element, error) {
	decoder := source.NewXMLDecoder(text)
	top := &Element{}
	p := parsing{r, depth, []frame{{Element: top}}}
	for {
		decoder.Entity = r.marks
		place := at(int(decoder.InputOffset()))
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			top.Text = string(p.open[0].text)
			return top, nil
		}
		if err != nil {
			return top, at(int(decoder.InputOffset())).BadXML(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = p.start(token, place)
		case xml.EndElement:
			p.end()
		case xml.CharData:
			err = p.characters(token, place)
		case xml.Directive:
			err = r.declare(string(token), place)
		}
		if err != nil {
			return top, err
		}
	}
}

func (p *parsing) start(token xml.StartElement, place source.Place) error {
	depth := p.depth + len(p.open)
	if depth > MaxNesting {
		return place.Errorf("elements nest deeper than the limit of %d", MaxNesting)
	}
	for i, attribute := range token.Attr {
		if p.entities == nil {
			continue
		}
		value := frame{Element: &Element{}}
		if err := p.expand(attribute.Value, &value, place, depth); err != nil {
			return err
		}
		if token.Attr[i].Value = string(value.text); value.Children != nil {
			return place.Errorf("an entity puts elements into the attribute %q", attribute.Name.Local)
		}
	}
	e, parent := &Element{Tag: token.Name.Local, Place: place, attributes: token.Attr}, p.open[len(p.open)-1]
	parent.Children = append(parent.Children, e)
	p.open = append(p.open, frame{Element: e})
	return nil
}

func (p *parsing) end() {
	e := p.open[len(p.open)-1]
	if p.open = p.open[:len(p.open)-1]; len(bytes.TrimSpace(e.text)) > 0 {
		e.Text = string(e.text)
	}
}

func (p *parsing) characters(data xml.CharData, place source.Place) error {
	e := &p.open[len(p.open)-1]
	if len(e.text) == 0 {
		e.TextAt = place.Offset
	}
	if p.entities == nil {
		e.text = append(e.text, data...)
		return nil
	}
	return p.expand(string(data), e, place, p.depth+len(p.open))
}

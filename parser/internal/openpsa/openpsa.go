// Package openpsa reads fault trees in the Open-PSA Model Exchange Format.
package openpsa

import (
	"encoding/xml"
	"errors"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/netlist"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

// maxElementNesting keeps the reading of nested XML within one stack.
const maxElementNesting = 10_000

// element is an XML element with the attributes that fault trees use.
type element struct {
	tag string
	source.Place
	name, value, min string
	children         []*element
}

func (e *element) mention() netlist.Mention { return netlist.Mention{Name: e.name, Place: e.Place} }

type reader struct {
	netlist.Netlist
	weights    map[formula.Lit]*big.Rat
	gates      []netlist.Mention
	events     []*element
	parameters map[string]*element
}

// Detect reports whether a file is XML.
func Detect(file *source.File) bool {
	head := reading.Opening(file)
	return len(head) > 1 && head[0] == '<' && head[1] != '-' && head[1] != '='
}

// Read returns the top gates of the one model that the files form.
func Read(files []*source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{weights: map[formula.Lit]*big.Rat{}, parameters: map[string]*element{}}
	for _, file := range files {
		top, err := readElements(file)
		if err != nil {
			return nil, err
		}
		if len(top) != 1 || top[0].tag != "opsa-mef" {
			return nil, file.Errorf(0, "this XML is not Open-PSA: its root must be one <opsa-mef>")
		}
		if err := r.definitions(top[0]); err != nil {
			return nil, err
		}
	}
	for _, event := range r.events {
		if err := r.basicEvent(event); err != nil {
			return nil, err
		}
	}
	if err := r.Link(); err != nil {
		return nil, err
	}
	var tops []netlist.Mention
	for _, gate := range r.gates {
		if !r.Uses(gate.Name) {
			tops = append(tops, gate)
		}
	}
	return r.Result(files[0], r.Inputs().WithWeights(r.weights), tops, options.Signal)
}

// readElements returns the XML's top elements, without those that only describe.
func readElements(file *source.File) ([]*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{}}
	for {
		offset := int(decoder.InputOffset())
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0].children, nil
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg)
		}
		if err != nil {
			return nil, file.Errorf(int(decoder.InputOffset()), "bad XML: %v", err)
		}
		switch token := token.(type) {
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.StartElement:
			if len(open) > maxElementNesting {
				return nil, file.Errorf(offset, "elements nest deeper than the limit of %d", maxElementNesting)
			}
			e := newElement(token, file.At(offset))
			if parent := open[len(open)-1]; e.tag != "label" && e.tag != "attributes" {
				parent.children = append(parent.children, e)
			}
			open = append(open, e)
		}
	}
}

func newElement(start xml.StartElement, place source.Place) *element {
	e := &element{tag: start.Name.Local, Place: place}
	for _, attribute := range start.Attr {
		switch value := strings.TrimSpace(attribute.Value); attribute.Name.Local {
		case "name":
			e.name = value
		case "value":
			e.value = value
		case "min":
			e.min = value
		}
	}
	return e
}

func (r *reader) unsupported(e *element) error {
	return e.Errorf("<%s> is not supported here, and leaving it out could change the answer", e.tag)
}

func (r *reader) definitions(parent *element) error {
	for _, e := range parent.children {
		if strings.HasPrefix(e.tag, "define-") && e.name == "" {
			return e.Errorf("<%s> needs a name", e.tag)
		}
		var err error
		switch e.tag {
		case "define-fault-tree", "define-component", "model-data":
			err = r.definitions(e)
		case "define-gate":
			r.gates = append(r.gates, e.mention())
			err = r.define(e)
		case "define-house-event":
			if len(e.children) == 0 { // the standard's default
				e.children = []*element{{tag: "constant", value: "false"}}
			}
			err = r.define(e)
		case "define-basic-event":
			r.events = append(r.events, e)
		case "define-parameter":
			if r.parameters[e.name] != nil {
				return e.Errorf("%q is defined twice", e.name)
			}
			r.parameters[e.name] = e
		default:
			err = r.unsupported(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) define(e *element) error {
	if len(e.children) != 1 {
		return e.Errorf("%q needs exactly one formula, and has %d", e.name, len(e.children))
	}
	definition, err := r.term(e.children[0])
	if err != nil {
		return err
	}
	return r.Define(e.mention(), definition)
}

func (r *reader) term(e *element) (t netlist.Term, err error) {
	switch e.tag {
	case "gate", "basic-event", "house-event", "event":
		return netlist.Term{Mention: e.mention()}, nil
	case "constant", "bool":
		value, err := strconv.ParseBool(e.value)
		if err != nil {
			return t, e.Errorf("a constant is true or false, not %q", e.value)
		}
		return netlist.Term{Gate: netlist.GateOf(formula.And, !value)}, nil
	case "and", "nand", "not":
		t.Gate = netlist.GateOf(formula.And, e.tag != "and")
	case "or", "nor":
		t.Gate = netlist.GateOf(formula.Or, e.tag == "nor")
	case "xor":
		t.Gate = netlist.GateOf(formula.Xor, false)
	case "atleast":
		least, err := strconv.Atoi(e.min)
		if err != nil || least < 0 {
			return t, e.Errorf("<atleast> needs a whole number as its min, not %q", e.min)
		}
		t.Gate = func(b *formula.Builder, operands []formula.Ref) formula.Ref {
			return b.Between(least, len(operands), operands...)
		}
	default:
		return t, r.unsupported(e)
	}
	if n := len(e.children); n == 0 || n > 1 && e.tag == "not" {
		return t, e.Errorf("<%s> cannot have %d operands", e.tag, n)
	}
	t.Operands = make([]netlist.Term, len(e.children))
	for i, child := range e.children {
		if t.Operands[i], err = r.term(child); err != nil {
			return t, err
		}
	}
	return t, nil
}

func (r *reader) basicEvent(event *element) error {
	e := event
	for hops := 0; e == event || e.tag == "define-parameter"; hops++ {
		if len(e.children) != 1 || hops > len(r.parameters) {
			return e.Errorf("%q needs one constant probability", e.name)
		}
		if e = e.children[0]; e.tag == "parameter" {
			if r.parameters[e.name] == nil {
				return e.Errorf("%q is used but never defined", e.name)
			}
			e = r.parameters[e.name]
		}
	}
	if e.tag != "float" && e.tag != "int" {
		return r.unsupported(e)
	}
	probability, ok := weight.Parse(e.value)
	if !ok || !weight.IsProbability(probability) {
		return e.Errorf("the probability of %q must be a number from 0 to 1, not %q", event.name, source.Clip(e.value))
	}
	v, err := r.AddInput(event.mention())
	weight.SetProbability(r.weights, v, probability)
	return err
}

package openpsa

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/plant/eventtree"
	"github.com/cfsat/cfsat/parser/internal/netlist"
)

// drawer turns linked definitions into the nodes of a drawing.
type drawer struct {
	*model
	byLabel map[string]*definition
	nodes   map[*definition]*plant.Node
	pending []*definition // gates whose nodes are still empty
}

func (m *model) newDrawer() *drawer {
	w := &drawer{model: m, byLabel: map[string]*definition{}, nodes: map[*definition]*plant.Node{}}
	for _, d := range m.events {
		w.byLabel[m.label(d)] = d
	}
	return w
}

// node returns a definition with all that is below it.
func (w *drawer) node(d *definition) *plant.Node {
	n := w.shallow(d)
	w.finish()
	return n
}

func (w *drawer) finish() {
	for len(w.pending) > 0 {
		d := w.pending[0]
		w.pending = w.pending[1:]
		n, content := w.nodes[d], w.input(d.Children[0], d.term)
		if content.Name == "" && !content.Negated {
			n.Kind, n.Note, n.Inputs = content.Kind, content.Note, content.Inputs
		} else {
			n.Kind, n.Inputs = plant.Or, []plant.Input{content}
		}
	}
}

func (w *drawer) shallow(d *definition) *plant.Node {
	if n := w.nodes[d]; n != nil {
		return n
	}
	n := &plant.Node{Name: w.label(d), Label: w.labels[d.element]}
	switch w.nodes[d] = n; {
	case d.group != nil:
		n.Note = "common causes: " + d.group.Attribute("name")
	case d.kind == basicEvent:
	case d.kind == houseEvent && d.isTarget:
		n.Kind, n.Note = plant.HouseEvent, "set on the path"
	case d.kind == houseEvent && (d.set != "" || len(d.Children) == 0):
		n.Kind, n.Note = plant.HouseEvent, cmp.Or(d.set, "false")
	default:
		if w.pending = append(w.pending, d); d.isTarget {
			n.Label = strings.TrimSpace("(replaced on some paths) " + n.Label)
		}
	}
	return n
}

// input follows a formula and its term side by side.
func (w *drawer) input(e *element, t netlist.Term) plant.Input {
	n := &plant.Node{Kind: plant.OtherGate, Note: e.Tag}
	switch e.Tag {
	case "constant", "bool":
		value, _ := truth(e)
		n.Kind, n.Note = plant.HouseEvent, strconv.FormatBool(value)
	case "not":
		operand := w.input(e.Children[0], t.Operands[0])
		return plant.Input{Node: operand.Node, Negated: !operand.Negated}
	case "and":
		n.Kind, n.Note = plant.And, ""
	case "or":
		n.Kind, n.Note = plant.Or, ""
	case "atleast":
		n.Note = fmt.Sprintf("%s/%d", e.Attribute("min"), len(e.Children))
	case "cardinality":
		n.Note = e.Attribute("min") + ".." + e.Attribute("max")
	}
	if t.Gate == nil {
		return plant.Input{Node: w.shallow(w.byLabel[t.Name])}
	}
	for i, operand := range t.Operands {
		n.Inputs = append(n.Inputs, w.input(e.Children[i], operand))
	}
	return plant.Input{Node: n}
}

// draw shows a sequence as the union of its paths, each the conjunction of what it collects.
func (y *layer) draw(sum eventtree.Sum) *plant.Node {
	w := y.newDrawer()
	defer w.finish()
	var paths func(routes []eventtree.Route) []plant.Input
	paths = func(routes []eventtree.Route) (inputs []plant.Input) {
		for _, route := range routes {
			n := &plant.Node{Kind: plant.And, Name: route.Initiator, Label: strings.Join(route.States, ", ")}
			if route.After != nil {
				n.Inputs = append(n.Inputs, plant.Input{Node: &plant.Node{Kind: plant.Or, Inputs: paths(route.After)}})
			}
			for _, f := range route.Formulas {
				d := y.sources[slices.Index(y.formulas, f)]
				n.Inputs = append(n.Inputs, w.input(d.Children[0], d.term))
			}
			inputs = append(inputs, plant.Input{Node: n})
		}
		return inputs
	}
	top := &plant.Node{Kind: plant.Or, Name: sum.Name, Label: sum.Label}
	for _, t := range sum.Terms {
		top.Inputs = append(top.Inputs, paths(t.Routes())...)
	}
	if len(top.Inputs) == 1 {
		only := top.Inputs[0]
		top.Kind, top.Label, top.Inputs = only.Kind, cmp.Or(top.Label, only.Label), only.Inputs
	}
	return top
}

package drawing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/plant"
)

// Sizes, in pixels.
const (
	columnWidth = 176.0
	boxWidth    = columnWidth - 16
	lineHeight  = 13.0
	gateHeight  = 28.0
	drop        = 12.0 // of a wire, between a box, its gate and the bus below
	margin      = 6.0
)

// Sheet is a part of a tree.
type Sheet struct {
	ID    string // that transfers link to. Whoever shows the sheet gives it to an element around the drawing.
	Title string // the name of its top gate, which may be empty
	SVG   string
}

// Tree draws a fault tree on as many sheets as it needs, up to a limit. Their IDs begin with the prefix.
// An event shows what value returns for its name.
func Tree(top *plant.Node, prefix string, value func(name string) string) []Sheet {
	if !isGate(top) {
		top = &plant.Node{Kind: plant.Or, Inputs: []plant.Input{{Node: top}}}
	}
	roots, homes := divide(top)
	sheets := make([]Sheet, len(roots))
	for i, root := range roots {
		t := &treeCanvas{prefix: prefix, homes: homes, value: value}
		bottom := t.block(root, margin, margin)
		sheets[i] = Sheet{t.id(root.sheet), root.Name, t.svg(float64(root.columns())*columnWidth+2*margin, bottom+margin, "fault tree "+root.Name)}
	}
	return sheets
}

type treeCanvas struct {
	canvas
	prefix string
	homes  map[*plant.Node]int
	value  func(name string) string
}

func (t *treeCanvas) id(sheet int) string { return fmt.Sprintf("%s-%d", t.prefix, sheet) }

// block draws a gate and all below it, and returns where that ends.
func (t *treeCanvas) block(b *block, left, y float64) (bottom float64) {
	middle := left + float64(b.columns())*columnWidth/2
	if b.Negated {
		t.printf(`<circle cx="%.1f" cy="%.1f" r="4" fill="none" stroke="currentColor"/>`, middle, y+4)
		t.text(middle+8, y+6, `font-style="italic"`, "not")
		y += 8
	}
	if b.Name != "" || b.Label != "" {
		y = t.box(b.Node, middle, y)
	}
	y = t.gate(b.Node, middle, y)
	if len(b.visible) == 0 {
		return y
	}
	bus, wires := y+drop, []float64{middle}
	var listed []plant.Input
	for i, in := range b.visible {
		if child := b.opened[i]; child == nil {
			listed = append(listed, in)
		} else {
			width := float64(child.columns()) * columnWidth
			t.stroke("", "M%.1f %.1fv%.0f", left+width/2, bus, drop)
			bottom, wires, left = max(bottom, t.block(child, left, bus+drop)), append(wires, left+width/2), left+width
		}
	}
	if more := len(b.Inputs) - len(b.visible); more > 0 {
		listed = append(listed, plant.Input{Node: &plant.Node{Name: fmt.Sprintf("and %d more", more)}})
	}
	for stacks := b.stacks(); stacks > 0; stacks-- {
		n := (len(listed) + stacks - 1) / stacks
		bottom, wires = max(bottom, t.stack(listed[:n], left+8, bus, b.sheet)), append(wires, left+8)
		listed, left = listed[n:], left+columnWidth
	}
	t.stroke("", "M%.1f %.1fV%.1fM%.1f %.1[3]fH%.1[5]f", middle, y, bus, slices.Min(wires), slices.Max(wires))
	return bottom
}

func (t *treeCanvas) title(n *plant.Node) {
	t.printf("<title>%s</title>", Escape(strings.TrimSpace(n.Name+"  "+n.Label)))
}

const bold, boldness = `font-weight="bold"`, 1.12

func (t *treeCanvas) box(n *plant.Node, middle, y float64) (bottom float64) {
	const inner = boxWidth - 10
	names, labels := wrap(n.Name, inner/boldness, 2), wrap(n.Label, inner, 4)
	height := float64(len(names)+len(labels))*lineHeight + 10
	t.WriteString(`<g text-anchor="middle">`)
	t.title(n)
	t.printf(`<rect x="%.1f" y="%.1f" width="%.0f" height="%.0f" rx="3" fill-opacity=".05" stroke="currentColor"/>`, middle-boxWidth/2, y, boxWidth, height)
	t.lines(middle, t.lines(middle, y+2, bold, names), "", labels)
	t.WriteString("</g>")
	return y + height
}

func (t *treeCanvas) lines(x, y float64, attributes string, lines []string) (bottom float64) {
	for _, line := range lines {
		y += lineHeight
		t.text(x, y, attributes, line)
	}
	return y
}

// gate draws the usual symbol, and names it too, for readers who do not know the symbols.
func (t *treeCanvas) gate(n *plant.Node, middle, y float64) (bottom float64) {
	shape, word, wire := "m-24 0h48v28h-48z", n.Note, gateHeight
	switch n.Kind {
	case plant.And:
		shape, word = "m-17 28v-12a17 16 0 0 1 34 0v12z", "and"
	case plant.Or:
		shape, word, wire = "q-16 7 -18 28q18 -9 36 0q-2 -21 -18 -28z", "or", gateHeight-4
	}
	t.stroke("", "M%.1f %.1fv%.0f", middle, y, drop/2)
	y += drop / 2
	t.printf(`<path fill="%s" fill-opacity=".18" stroke="currentColor" d="M%.1f %.1f%s"/>`, accent, middle, y, shape)
	t.text(middle, y+19, `text-anchor="middle"`, word)
	return y + wire
}

// stack lists events and transfers below one another, along a wire.
func (t *treeCanvas) stack(inputs []plant.Input, x, bus float64, sheet int) (bottom float64) {
	y, last := bus+6, bus
	for _, in := range inputs {
		last = y + 10
		t.stroke("", "M%.1f %.1fh6", x, last)
		y = t.leaf(in, x+13, y, sheet) + 7
	}
	t.stroke("", "M%.1f %.1fV%.1f", x, bus, last)
	return y
}

func (t *treeCanvas) leaf(in plant.Input, x, y float64, sheet int) (bottom float64) {
	const inner = columnWidth - 40
	shape, note, home := "m-7 0a7 7 0 0 0 14 0a7 7 0 0 0 -14 0z", cmp.Or(in.Note, t.value(in.Name)), t.homes[in.Node]
	switch {
	case in.Kind == plant.HouseEvent:
		shape = "m-7 7v-8l7 -6l7 6v8z"
	case isGate(in.Node):
		shape, note = "m-8 6l8 -13l8 13z", fmt.Sprint("see sheet ", home)
		switch home {
		case sheet:
			note = "also on this sheet"
		case 0:
			note = "not drawn"
		}
	}
	name, colour := cmp.Or(in.Name, "a formula"), `fill-opacity=".7"`
	if in.Name == "" && in.Kind == plant.HouseEvent {
		name = "a constant"
	}
	if in.Negated {
		name = "not " + name
	}
	if home != 0 && home != sheet {
		t.printf(`<a href="#%s">`, Escape(t.id(home)))
		defer t.WriteString("</a>")
		colour = `fill="` + accent + `"`
	}
	t.WriteString("<g>")
	t.title(in.Node)
	t.printf(`<path fill-opacity=".08" stroke="currentColor" d="M%.1f %.1f%s"/>`, x, y+10, shape)
	y = t.lines(x+12, y+1, bold, wrap(name, inner/boldness, 2))
	y = t.lines(x+12, y, "", wrap(in.Label, inner, 3))
	y = t.lines(x+12, y, colour, wrap(note, inner, 2))
	t.WriteString("</g>")
	return y
}

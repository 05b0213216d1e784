package aiger

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

// graph holds the gates, which the ASCII form may list in any order.
type graph struct {
	source  *source.File
	nodes   []node // by variable
	order   []literal
	builder formula.Builder
}

type node struct {
	operands [2]literal
	ref      formula.Ref
	state    state
}

type state uint8

const (
	undefined state = iota
	defined
	building
	built
)

func newGraph(file *source.File, variables int) graph {
	g := graph{source: file, nodes: make([]node, 1+variables)}
	g.nodes[0] = node{ref: formula.False, state: built}
	return g
}

func (g *graph) define(l literal, n node) error {
	switch {
	case l.code < 2 || l.code%2 == 1:
		return g.source.Errorf(int(l.offset), "an input, latch or AND gate needs an even literal from 2, not %d", l.code)
	case g.nodes[l.code/2].state != undefined:
		return g.source.Errorf(int(l.offset), "the literal %d is defined twice", l.code)
	}
	if g.nodes[l.code/2] = n; n.state == defined {
		g.order = append(g.order, l)
	}
	return nil
}

func (g *graph) ref(l literal) formula.Ref { return g.nodes[l.code/2].ref.NotIf(l.code%2 == 1) }

// link builds every gate, so that a fault anywhere is reported, and returns what the given literals are.
func (g *graph) link(literals []literal) ([]formula.Ref, error) {
	g.builder.Grow(len(g.order), 2*len(g.order))
	var path []literal
	for _, l := range append(g.order, literals...) {
		for path = append(path, l); len(path) > 0; {
			last := path[len(path)-1]
			n := &g.nodes[last.code/2]
			switch n.state {
			case undefined:
				return nil, g.source.Errorf(int(last.offset), "the literal %d is used but never defined", last.code)
			case defined:
				n.state = building
				for _, operand := range n.operands {
					if g.nodes[operand.code/2].state == building {
						return nil, g.source.Errorf(int(operand.offset), "the AND gate %d depends on itself through a cycle", operand.code&^1)
					}
				}
				path = append(path, n.operands[1], n.operands[0])
				continue
			case building:
				// The binary form has the later operand first; both forms should give one formula.
				a, b := n.operands[0], n.operands[1]
				if a.code > b.code {
					a, b = b, a
				}
				n.ref, n.state = g.builder.And(g.ref(a), g.ref(b)), built
			}
			path = path[:len(path)-1]
		}
	}
	refs := make([]formula.Ref, len(literals))
	for i, l := range literals {
		refs[i] = g.ref(l)
	}
	return refs, nil
}

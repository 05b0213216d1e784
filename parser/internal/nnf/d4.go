package nnf

import (
	"math"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// graph is d4's form: nodes, of which the first is the root, and edges that carry literals.
type graph struct {
	nodes    []node
	index    map[int]int32 // by a node's number in the file
	literals lists.Lists[formula.Ref]
}

type node struct {
	kind            byte // a, o, t or f
	building, built bool
	ref             formula.Ref
	offset          int32
	edges           []edge
}

type edge struct{ child, literals int32 }

func isD4Node(word string) bool { return word == "a" || word == "o" || word == "t" || word == "f" }

// d4Node reads "kind number 0".
func (r *reader) d4Node(kind string, at int, line reading.Words) error {
	number, err := r.number(&line, "the node's number", 1, math.MaxInt)
	if err != nil {
		return err
	}
	if _, err := r.number(&line, "a closing 0", 0, 0); err != nil {
		return err
	}
	g := &r.graph
	if _, taken := g.index[number]; taken {
		return r.file.Errorf(at, "node %d is defined twice", number)
	}
	if g.index == nil {
		g.index = map[int]int32{}
	}
	g.index[number], g.nodes = int32(len(g.nodes)), append(g.nodes, node{kind: kind[0], offset: int32(at)})
	return r.end(line)
}

// d4Edge reads "parent child literals 0".
func (r *reader) d4Edge(line reading.Words) error {
	var ends [2]int32
	for i := range ends {
		word, at := line.Next()
		number, _ := strconv.Atoi(word)
		var known bool
		if ends[i], known = r.graph.index[number]; !known {
			return r.file.Errorf(at, "expected the number of an earlier node, found %q", source.Clip(word))
		}
		if kind := r.graph.nodes[ends[i]].kind; i == 0 && kind != 'a' && kind != 'o' {
			return r.file.Errorf(at, "node %d is a constant, and cannot have a child", number)
		}
	}
	for r.operands = r.operands[:0]; ; {
		literal, err := r.literal(&line)
		if err != nil {
			return err
		}
		if !literal.IsLit() {
			break
		}
		r.operands = append(r.operands, literal)
	}
	parent := &r.graph.nodes[ends[0]]
	parent.edges = append(parent.edges, edge{ends[1], r.graph.literals.Append(r.operands...)})
	return r.end(line)
}

func (r *reader) build(index int32, depth int) (ref formula.Ref, err error) {
	n := &r.graph.nodes[index]
	switch {
	case depth > deep.Limit:
		deep.Do(func() { ref, err = r.build(index, 0) })
		return ref, err
	case n.built:
		return n.ref, nil
	case n.building:
		return 0, r.file.Errorf(int(n.offset), "this node is its own descendant")
	}
	n.building = true
	operands := make([]formula.Ref, len(n.edges))
	for i, e := range n.edges {
		child, err := r.build(e.child, depth+1)
		if err != nil {
			return 0, err
		}
		factors := r.graph.literals.Of(e.literals)
		if child != formula.True {
			factors = append(factors, child)
		}
		operands[i] = r.builder.And(factors...)
	}
	op := formula.And
	if n.kind == 'o' || n.kind == 'f' {
		op = formula.Or
	}
	n.ref, n.built = r.builder.Gate(op, operands...), true
	return n.ref, nil
}

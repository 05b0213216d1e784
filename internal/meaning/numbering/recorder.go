package numbering

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Recorder is the algebra that keeps the nodes. It is not safe for concurrent use.
type Recorder struct {
	nodes   Nodes
	scratch []int32
}

const (
	noWords   Node = -1
	emptyWord Node = 0
)

// NewRecorder returns an empty recorder.
func NewRecorder() *Recorder {
	r := new(Recorder)
	r.nodes.Append(Word)
	return r
}

// Zero implements algebra.Algebra.
func (*Recorder) Zero() Node { return noWords }

// Indifferent implements algebra.Algebra.
func (*Recorder) Indifferent(formula.Var) bool { return false }

// Word implements algebra.Algebra.
func (r *Recorder) Word(fixed []formula.Lit, free []formula.Var) Node {
	word := emptyWord
	if len(fixed) > 0 {
		word = r.Letter(fixed)
	}
	for _, v := range free {
		word = r.Mul(word, r.Add(r.Letter([]formula.Lit{v.Lit(true)}), r.Letter([]formula.Lit{v.Lit(false)})))
	}
	return word
}

// Add implements algebra.Algebra.
func (r *Recorder) Add(a, b Node) Node {
	if min(a, b) == noWords {
		return max(a, b)
	}
	return r.nodes.Append(Union, a, b)
}

// Mul implements algebra.Algebra.
func (r *Recorder) Mul(a, b Node) Node {
	switch min(a, b) {
	case noWords:
		return noWords
	case emptyWord:
		return max(a, b)
	}
	return r.nodes.Append(Product, a, b)
}

// Letter implements algebra.Renaming.
func (r *Recorder) Letter(literals []formula.Lit) Node {
	r.scratch = r.scratch[:0]
	for _, l := range literals {
		r.scratch = append(r.scratch, int32(l))
	}
	return r.nodes.Append(Word, r.scratch...)
}

// Pattern implements algebra.Renaming. Its node holds the set and the letters, and no other node refers to it.
func (r *Recorder) Pattern(set Node, letters []Node) Node {
	r.scratch = append(append(r.scratch[:0], set), letters...)
	return r.nodes.Append(Renamed, r.scratch...)
}

// Instance implements algebra.Renaming.
func (r *Recorder) Instance(pattern Node, letters []Node) Node {
	operands := r.nodes.Operands.Of(pattern)
	r.scratch = append(r.scratch[:0], operands[0])
	for i, letter := range letters {
		if operands[1+i] != letter {
			r.scratch = append(r.scratch, operands[1+i], letter)
		}
	}
	if len(r.scratch) == 1 {
		return operands[0]
	}
	return r.nodes.Append(Renamed, r.scratch...)
}

// Finish returns the nodes that a set with some model needs, and whether any is a renaming.
func (r *Recorder) Finish(start Node) (nodes *Nodes, renames bool) {
	needed := make([]bool, start+1)
	needed[start] = true
	for node := start; node >= 0; node-- {
		if needed[node] && r.nodes.Kinds[node] != Word {
			for _, operand := range r.nodes.Operands.Of(node) {
				needed[operand] = true
			}
		}
	}
	nodes, numbers := new(Nodes), make([]Node, len(needed))
	for node, kind := range r.nodes.Kinds[:len(needed)] {
		if !needed[node] {
			continue
		}
		operands := r.nodes.Operands.Of(Node(node))
		for i := 0; i < len(operands) && kind != Word; i++ {
			operands[i] = numbers[operands[i]]
		}
		numbers[node] = nodes.Append(kind, operands...)
	}
	return nodes, slices.Contains(nodes.Kinds, Renamed)
}

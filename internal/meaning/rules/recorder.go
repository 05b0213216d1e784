package rules

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Recorder is the algebra that keeps the rules. Its values are terminals and
// nodes, each a union or a concatenation. It is not safe for concurrent use.
type Recorder struct {
	nodes    lists.Lists[Symbol]
	isUnion  []bool
	free     map[formula.Var]Symbol
	scratch  []Symbol
	overflow bool

	words   map[uint64]Symbol // the long ones, by their hashes; nil if equal ones stay apart
	threads int               // of Finish
}

const (
	noWords   Symbol = iota // the empty union
	emptyWord               // the empty concatenation
)

// longWord is the length from which a word that occurs twice is worth a nonterminal.
const longWord = 6

// maxSymbols keeps indices within 32 bits.
const maxSymbols = math.MaxInt32 / 2

// NewRecorder returns an empty recorder.
func NewRecorder() *Recorder {
	r := &Recorder{free: map[formula.Var]Symbol{}, threads: 1}
	r.node(true)
	r.node(false)
	return r
}

// NewLargeRecorder returns an empty recorder for a grammar that may be large. It keeps a
// long word only once, and finishes with several threads, which do not change the rules.
func NewLargeRecorder(threads int) *Recorder {
	r := NewRecorder()
	r.words, r.threads = map[uint64]Symbol{}, threads
	return r
}

func (r *Recorder) node(union bool, parts ...Symbol) Symbol {
	if len(parts) == 1 {
		return parts[0]
	}
	if r.overflow = r.overflow || len(r.nodes.Items())+len(parts) > maxSymbols; r.overflow {
		return noWords
	}
	r.isUnion = huge.Append(r.isUnion, union)
	return Symbol(r.nodes.Append(parts...))
}

// Zero implements algebra.Algebra.
func (*Recorder) Zero() Symbol { return noWords }

// Indifferent implements algebra.Algebra.
func (*Recorder) Indifferent(formula.Var) bool { return false }

// Word implements algebra.Algebra.
func (r *Recorder) Word(fixed []formula.Lit, free []formula.Var) Symbol {
	if len(fixed)+len(free) == 0 {
		return emptyWord
	}
	r.scratch = r.scratch[:0]
	for _, l := range fixed {
		r.scratch = append(r.scratch, Terminal(l))
	}
	for _, v := range free {
		either, known := r.free[v]
		if !known {
			either = r.node(true, Terminal(v.Lit(true)), Terminal(v.Lit(false)))
			r.free[v] = either
		}
		r.scratch = append(r.scratch, either)
	}
	if r.words == nil || len(r.scratch) < longWord {
		return r.node(false, r.scratch...)
	}
	hash := hashOf(r.scratch)
	word := r.words[hash]
	if !slices.Equal(r.nodes.Of(int32(word)), r.scratch) {
		word = r.node(false, r.scratch...)
		r.words[hash] = word
	}
	return word
}

func hashOf(symbols []Symbol) (hash uint64) {
	for _, symbol := range symbols {
		hash = (hash ^ hash>>32 + uint64(symbol)) * 0x9e3779b97f4a7c15
	}
	return hash
}

// Add implements algebra.Algebra.
func (r *Recorder) Add(a, b Symbol) Symbol {
	switch noWords {
	case a:
		return b
	case b:
		return a
	}
	return r.node(true, a, b)
}

// Mul implements algebra.Algebra.
func (r *Recorder) Mul(a, b Symbol) Symbol {
	switch {
	case a == noWords || b == emptyWord:
		return a
	case b == noWords || a == emptyWord:
		return b
	}
	return r.node(false, a, b)
}

// Adopt copies the nodes of a recorder of other variables, and returns one of its values as r's own.
// It leaves r as if the other's calls had been made of r.
func (r *Recorder) Adopt(other *Recorder, value Symbol) Symbol {
	shift := Symbol(r.nodes.Len()) - (emptyWord + 1)
	moved := func(s Symbol) Symbol {
		if s <= emptyWord {
			return s
		}
		return s + shift
	}
	for node := int32(emptyWord + 1); int(node) < other.nodes.Len(); node++ {
		r.scratch = r.scratch[:0]
		for _, part := range other.nodes.Of(node) {
			r.scratch = append(r.scratch, moved(part))
		}
		r.node(other.isUnion[node], r.scratch...)
	}
	r.overflow = r.overflow || other.overflow
	return moved(value)
}

package rules

import (
	"math"

	"github.com/cfsat/cfsat/formula"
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
}

const (
	noWords   Symbol = iota // the empty union
	emptyWord               // the empty concatenation
)

// maxSymbols keeps indices within 32 bits.
const maxSymbols = math.MaxInt32 / 2

// NewRecorder returns an empty recorder.
func NewRecorder() *Recorder {
	r := &Recorder{free: map[formula.Var]Symbol{}}
	r.node(true)
	r.node(false)
	return r
}

func (r *Recorder) node(union bool, parts ...Symbol) Symbol {
	if len(parts) == 1 {
		return parts[0]
	}
	if r.overflow = r.overflow || len(r.nodes.Items())+len(parts) > maxSymbols; r.overflow {
		return noWords
	}
	r.isUnion = append(r.isUnion, union)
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
	return r.node(false, r.scratch...)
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

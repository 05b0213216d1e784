package rules

import (
	"fmt"
	"math"
	"slices"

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

// Finish is the clean-up. It keeps what the start can reach, and gives a
// nonterminal only to what is shared or is a choice inside a concatenation.
func (r *Recorder) Finish(start Symbol, vars *formula.Vars, bits bool) (*Set, error) {
	if r.overflow {
		return nil, fmt.Errorf("the grammar is %w: it has more than %d symbols", formula.ErrTooLarge, maxSymbols)
	}
	c := cleanup{Recorder: r, set: NewSet(vars, bits), names: make([]Symbol, r.nodes.Len()), named: r.worthNaming(start)}
	for node, named := range c.named {
		if named {
			c.names[node] = c.define(Symbol(node))
		}
	}
	c.define(start)
	return c.set, nil
}

func (r *Recorder) worthNaming(start Symbol) []bool {
	named, reached := make([]bool, r.nodes.Len()), make([]bool, r.nodes.Len())
	for node := start; node >= 0; node-- {
		if node != start && !reached[node] {
			continue
		}
		for _, part := range r.nodes.Of(int32(node)) {
			if !part.IsTerminal() {
				named[part] = reached[part] || r.isUnion[part] && !r.isUnion[node]
				reached[part] = true
			}
		}
	}
	return named
}

type cleanup struct {
	*Recorder
	set                         *Set
	named                       []bool
	names                       []Symbol
	alternatives, body, pending []Symbol
}

func (c *cleanup) define(node Symbol) Symbol {
	c.alternatives = c.flatten(c.alternatives[:0], node, node, true)
	for _, alternative := range c.alternatives {
		c.body = c.flatten(c.body[:0], alternative, node, false)
		for i, symbol := range c.body {
			if !symbol.IsTerminal() {
				c.body[i] = c.names[symbol]
			}
		}
		c.set.AddRule(c.body...)
	}
	return c.set.EndNonterminal()
}

// flatten appends the parts of nested unions, or of nested concatenations,
// down to nonterminals other than the one being defined.
func (c *cleanup) flatten(parts []Symbol, node, defined Symbol, union bool) []Symbol {
	for c.pending = append(c.pending, node); len(c.pending) > 0; {
		next := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		if next.IsTerminal() || c.isUnion[next] != union || c.named[next] && next != defined {
			parts = append(parts, next)
			continue
		}
		for _, part := range slices.Backward(c.nodes.Of(int32(next))) {
			c.pending = append(c.pending, part)
		}
	}
	return parts
}

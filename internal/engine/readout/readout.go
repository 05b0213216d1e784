// Package readout reads a decision diagram as a grammar: a node is two rules, and
// the levels that an edge skips are free.
package readout

import (
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/diagrams"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Circuit returns the circuit of some outputs of a problem, which delivers the value of each.
func Circuit[V any](in *reduce.Problem, outputs []formula.Ref, a algebra.Algebra[V], memory int64, deliver func(output int, result engine.Result[V])) *diagrams.Circuit {
	words := make([][2]V, len(in.Variables))
	for v, variable := range in.Variables {
		words[v] = reduce.Words(a, variable)
	}
	f := in.Formula
	if len(outputs) == 1 {
		f = withoutTwins(f.WithRoot(outputs[0]), in.Variables, words, a)
		outputs = []formula.Ref{f.Root()}
	}
	return &diagrams.Circuit{Formula: f, Outputs: outputs, Memory: memory, NewReader: func(m *bdd.Manager, order []formula.Var) diagrams.Reader {
		e := newEvaluator(m, a, in.Variables, words, order)
		e.deliver = deliver
		return e
	}}
}

// withoutTwins merges shown variables that only occur together, and their words with them.
func withoutTwins[V any](f *formula.Formula, variables []reduce.Variable, words [][2]V, a algebra.Algebra[V]) *formula.Formula {
	f, mergers := rewrite.MergeTwins(rewrite.Fold(f, nil), rewrite.Merging{}, func(l formula.Lit) int32 {
		if variables[l.Var()].Hidden {
			return -1
		}
		return 0
	})
	word := func(l formula.Lit) *V { return &words[l.Var()][l&1] }
	for _, m := range mergers {
		yes, no, goneYes, goneNo := word(m.Heir), word(m.Heir.Not()), word(m.Gone), word(m.Gone.Not())
		*yes, *no = a.Add(a.Mul(*yes, a.Add(*goneYes, *goneNo)), a.Mul(*no, *goneYes)), a.Mul(*no, *goneNo)
		*goneYes, *goneNo = a.Word(nil, nil), a.Zero() // so that being free adds nothing
	}
	return f
}

type evaluator[V any] struct {
	deliver  func(int, engine.Result[V])
	diagrams *bdd.Manager
	algebra  algebra.Algebra[V]
	hidden   []bool // of each level
	words    [][2]V // of each level, by sign
	free     [][]V  // the words of 2^i levels from each multiple of that
	gaps     map[[2]bdd.Level]V
	places   []int32 // of each edge in values, from 1
	values   []V
}

func newEvaluator[V any](m *bdd.Manager, a algebra.Algebra[V], variables []reduce.Variable, wordsOf [][2]V, order []formula.Var) *evaluator[V] {
	e := &evaluator[V]{diagrams: m, algebra: a, gaps: map[[2]bdd.Level]V{}}
	var free []V
	for _, v := range order {
		words := wordsOf[v]
		if free = append(free, words[0]); !variables[v].Hidden {
			free[len(free)-1] = a.Add(words[0], words[1])
		}
		e.hidden, e.words = append(e.hidden, variables[v].Hidden), append(e.words, words)
	}
	for len(free) > 0 {
		e.free = append(e.free, free)
		doubled := make([]V, len(free)/2)
		for i := range doubled {
			doubled[i] = a.Mul(free[2*i], free[2*i+1])
		}
		free = doubled
	}
	return e
}

func (e *evaluator[V]) Forget() { e.places, e.values = nil, nil }

func (e *evaluator[V]) Read(output int, edge bdd.Edge) {
	if slices.Contains(e.hidden, true) {
		if edge = e.diagrams.Exists(edge, e.hidden); e.diagrams.Err != nil {
			return
		}
	}
	e.places = append(e.places, make([]int32, 2*e.diagrams.Len()-len(e.places))...)
	before := len(e.values)
	value := e.from(0, edge)
	e.deliver(output, engine.Result[V]{Value: value, Satisfiable: edge != bdd.False, States: int64(len(e.values) - before)})
}

// from returns the value of an edge over the variables from a level on.
func (e *evaluator[V]) from(top bdd.Level, edge bdd.Edge) V {
	switch edge {
	case bdd.False:
		return e.algebra.Zero()
	case bdd.True:
		return e.gap(top, bdd.Level(len(e.words)))
	}
	level := e.diagrams.Level(edge)
	if e.places[edge] == 0 {
		low, high := e.diagrams.Children(edge)
		value := e.algebra.Add(e.algebra.Mul(e.words[level][0], e.from(level+1, high)), e.algebra.Mul(e.words[level][1], e.from(level+1, low)))
		e.values = append(e.values, value)
		e.places[edge] = int32(len(e.values))
	}
	if top == level {
		return e.values[e.places[edge]-1]
	}
	return e.algebra.Mul(e.gap(top, level), e.values[e.places[edge]-1])
}

// gap returns the value of any values of a range of levels.
func (e *evaluator[V]) gap(from, to bdd.Level) V {
	if from == to {
		return e.algebra.Word(nil, nil)
	}
	power := min(bits.TrailingZeros32(uint32(from)), bits.Len32(uint32(to-from))-1)
	if from+1<<power == to {
		return e.free[power][from>>power]
	}
	value, known := e.gaps[[2]bdd.Level{from, to}]
	if !known {
		value = e.algebra.Mul(e.free[power][from>>power], e.gap(from+1<<power, to))
		e.gaps[[2]bdd.Level{from, to}] = value
	}
	return value
}

package diagrams

import (
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// evaluator reads a diagram as a grammar: a node is two rules, and the levels that
// an edge skips are free.
type evaluator[V any] struct {
	diagrams *bdd.Manager
	algebra  algebra.Algebra[V]
	hidden   []bool // of each level
	words    [][2]V // of each level, by sign
	free     [][]V  // the words of 2^i levels from each multiple of that
	gaps     map[[2]bdd.Level]V
	places   []int32 // of each edge in values, from 1
	values   []V
}

func newEvaluator[V any](m *bdd.Manager, a algebra.Algebra[V], variables []structure.Variable, order []formula.Var) *evaluator[V] {
	e := &evaluator[V]{diagrams: m, algebra: a, gaps: map[[2]bdd.Level]V{}}
	var free []V
	for _, v := range order {
		words := structure.Words(a, variables[v])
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

// project leaves only the shown variables of a diagram.
func (e *evaluator[V]) project(edge bdd.Edge) bdd.Edge {
	if !slices.Contains(e.hidden, true) {
		return edge
	}
	return e.diagrams.Exists(edge, e.hidden)
}

// forget must follow a collection, which renumbers the edges.
func (e *evaluator[V]) forget() { e.places, e.values = nil, nil }

// of returns the value of a projected diagram, and how many of its nodes are new.
func (e *evaluator[V]) of(edge bdd.Edge) (value V, nodes int64) {
	e.places = append(e.places, make([]int32, 2*e.diagrams.Len()-len(e.places))...)
	before := len(e.values)
	value = e.from(0, edge)
	return value, int64(len(e.values) - before)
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

package buckets

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Factors are twins if they differ only in private variables: those that no other factor
// reads, and whose values the answer does not tell apart. The conjunction of k twins may
// have 2^k nodes on a level, but it only matters how many of them are at each node. So
// twins are never conjoined. One stands for all, and a sweep keeps multisets of its nodes.

// twins are the factors that are left out of the last conjunction.
type twins struct {
	edges  []bdd.Edge
	copies []int // of each level: the variables for which it stands
}

func (e *elimination) isPrivate(level bdd.Level) bool {
	return e.buckets[level].live == 1 && len(e.problem.Variables[e.order[level]].Literals) == 0
}

// shapeOf returns a list that is equal only for twins. A private variable may be negated in a twin,
// so the shape takes the sign for which its first node has the fewer models where it is false.
func (e *elimination) shapeOf(i int) (shape []int32) {
	support := e.factors[i].support
	slices.Sort(support)
	for _, level := range support {
		if e.isPrivate(level) {
			level = -1
		}
		shape = append(shape, level)
	}
	numbers := map[bdd.Edge]int32{bdd.True: 0, bdd.False: 1}
	densities, negated := map[bdd.Edge]float64{bdd.True: 1, bdd.False: 0}, map[bdd.Level]bool{}
	var number func(edge bdd.Edge) int32
	number = func(edge bdd.Edge) int32 {
		if _, known := numbers[edge]; !known {
			level := e.Level(edge)
			low, high := e.Children(edge)
			if _, signed := negated[level]; !signed {
				negated[level] = e.isPrivate(level) && e.density(low, densities) > e.density(high, densities)
			}
			if negated[level] {
				low, high = high, low
			}
			place, _ := slices.BinarySearch(support, level)
			node := []int32{int32(place), number(low), number(high)}
			shape, numbers[edge] = append(shape, node...), int32(len(numbers))
		}
		return numbers[edge]
	}
	root := number(e.edges[i])
	e.spend(stateCost * race.Cost(len(numbers)+len(densities)))
	return append(shape, root, int32(len(support)))
}

// density returns the share of all assignments that satisfy a diagram.
func (e *elimination) density(edge bdd.Edge, known map[bdd.Edge]float64) float64 {
	if _, is := known[edge]; !is {
		low, high := e.Children(edge)
		known[edge] = (e.density(low, known) + e.density(high, known)) / 2
	}
	return known[edge]
}

// groupTwins returns the classes of twins that are worth a sweep, and the other factors.
func (e *elimination) groupTwins(factors []int) (classes [][]int, others []int) {
	const largestTwin = 1 << 14 // nodes, of which several copies would make too many multisets
	least := eager.After(4)     // fewer have a small conjunction
	if len(factors) < least {
		return nil, factors
	}
	var shapes lists.Table[int32]
	for _, i := range factors {
		if e.factors[i].size > largestTwin || !slices.ContainsFunc(e.factors[i].support, e.isPrivate) {
			others = append(others, i)
		} else if shape, added := shapes.Intern(e.shapeOf(i)...); added {
			classes = append(classes, []int{i})
		} else {
			classes[shape] = append(classes[shape], i)
		}
	}
	classes = slices.DeleteFunc(classes, func(class []int) bool {
		if len(class) < least {
			others = append(others, class...)
		}
		return len(class) < least
	})
	return classes, others
}

// twinsOf lets the first factor of each class stand for all.
func (e *elimination) twinsOf(classes [][]int) twins {
	t := twins{copies: slices.Repeat([]int{1}, len(e.order))}
	for _, class := range classes {
		for _, i := range class {
			t.edges = append(t.edges, e.edges[class[0]])
			for place, level := range e.factors[i].support {
				if first := e.factors[class[0]].support[place]; level != first {
					t.copies[first], t.copies[level] = t.copies[first]+1, 0
				}
			}
		}
	}
	return t
}

// states are multisets of edges, each with the value of the assignments that lead to it.
type states[V any] struct {
	algebra algebra.Algebra[V]
	edges   lists.Table[bdd.Edge]
	values  []V
}

func (s *states[V]) add(edges []bdd.Edge, value V) {
	if slices.Contains(edges, bdd.False) {
		return
	}
	edges = slices.DeleteFunc(edges, func(edge bdd.Edge) bool { return edge == bdd.True })
	slices.Sort(edges)
	if state, added := s.edges.Intern(edges...); added {
		s.values = append(s.values, value)
	} else {
		s.values[state] = s.algebra.Add(s.values[state], value)
	}
}

// sweep returns the value of the conjunction of some twins, from the top level down.
func sweep[V any](e *elimination, t twins, a algebra.Algebra[V], memory int64) (result engine.Result[V]) {
	current := &states[V]{algebra: a}
	current.add(t.edges, a.Word(nil, nil))
	for level, v := range e.order {
		variable := e.problem.Variables[v]
		if variable.Hidden {
			continue
		}
		for range t.copies[level] {
			const stateBytes, edgeBytes = 256, 16 // in two tables that grow
			if int64(stateBytes*len(current.values)+edgeBytes*len(current.edges.Items())) > memory {
				e.Err = bdd.ErrFull
			}
			e.beginStep()
			if current = current.after(e, bdd.Level(level), t.copies[level] > 1, reduce.Words(a, variable)); e.Err != nil {
				return result
			}
			result.States += int64(len(current.values))
		}
	}
	if result.Value, result.Satisfiable = a.Zero(), len(current.values) > 0; result.Satisfiable {
		result.Value = current.values[0]
	}
	return result
}

// after returns the states after a variable, which decides all nodes of its level, or one if it is a twin's own.
func (s *states[V]) after(e *elimination, level bdd.Level, own bool, words [2]V) *states[V] {
	next := &states[V]{algebra: s.algebra}
	var highs, lows []bdd.Edge
	for state := 0; state < len(s.values) && e.Err == nil; state++ {
		edges := s.edges.Of(int32(state))
		highs, lows = append(highs[:0], edges...), append(lows[:0], edges...)
		for i, edge := range edges {
			if e.Level(edge) == level {
				if lows[i], highs[i] = e.Children(edge); own {
					break
				}
			}
		}
		next.add(highs, s.algebra.Mul(s.values[state], words[0]))
		next.add(lows, s.algebra.Mul(s.values[state], words[1]))
		e.spend(stateCost * (2 + race.Cost(len(edges))/4))
	}
	return next
}

package tables

import (
	"cmp"
	"slices"
)

// No one order suits all formulas, and none here depends on how the variables are
// numbered, but to break ties.

func byNumber(n int) []Var {
	order := make([]Var, n)
	for v := range order {
		order[v] = Var(v)
	}
	return order
}

// given returns the variables by number, a helper as soon as its inputs allow.
func (g *graph) given() []Var { return g.settled(byNumber(len(g.Variables)), g.Recovered()) }

// settled returns an order with the gates from the first on moved to just after their inputs.
// A state then holds only values that the circuit can have.
func (g *graph) settled(order []Var, first int) []Var {
	if first == len(g.Gates) {
		return order
	}
	firstConstraint := int32(len(g.Constraints) - len(g.Gates) + first)
	missing, isGate := make([]int, len(g.Gates)-first), make([]bool, len(order))
	var ready []Var
	for i, gate := range g.Gates[first:] {
		if missing[i], isGate[gate.Output] = len(g.Inputs(first+i)), true; missing[i] == 0 {
			ready = append(ready, gate.Output)
		}
	}
	result := make([]Var, 0, len(order))
	for _, v := range order {
		if !isGate[v] {
			ready = append(ready, v)
		}
		for len(ready) > 0 {
			u := ready[len(ready)-1]
			result, ready = append(result, u), ready[:len(ready)-1]
			for _, c := range g.occurrences.Of(int32(u)) {
				if i := int(c - firstConstraint); i >= 0 && g.Gates[first+i].Output != u {
					if missing[i]--; missing[i] == 0 {
						ready = append(ready, g.Gates[first+i].Output)
					}
				}
			}
		}
	}
	return result
}

// depthFirst takes a circuit's inputs as its gates need them, the deepest operand first.
func (g *graph) depthFirst() []Var {
	depths, gateOf := make([]int32, len(g.Variables)), make([]int32, len(g.Variables))
	for i, gate := range g.Gates {
		for _, input := range g.Inputs(i) {
			depths[gate.Output] = max(depths[gate.Output], depths[input]+1)
		}
		gateOf[gate.Output] = int32(i + 1)
	}
	shallowFirst := func(a, b Var) int { return cmp.Compare(depths[a], depths[b]) }
	pending := slices.SortedStableFunc(slices.Values(g.given()), shallowFirst)
	for c := range int32(len(g.Constraints) - len(g.Gates)) { // a constant costs nothing, and gates wait for it
		if scope := g.Scopes.Of(c); len(scope) == 1 && gateOf[scope[0]] == 0 {
			pending = append(pending, scope[0])
		}
	}
	order, seen := make([]Var, 0, len(depths)), make([]bool, len(depths))
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[v] {
			continue
		}
		if order, seen[v] = append(order, v), true; gateOf[v] != 0 {
			inputs := g.Inputs(int(gateOf[v] - 1))
			pending = append(pending, inputs...)
			slices.SortStableFunc(pending[len(pending)-len(inputs):], shallowFirst)
		}
	}
	return g.settled(order, 0)
}

// wave is a breadth-first pass.
type wave struct {
	order     []Var
	distances []int32
	reach     int32 // the most steps that it took without going through a hub
}

func (w wave) last() Var     { return w.order[len(w.order)-1] }
func (w wave) length() int32 { return w.distances[w.last()] + 1 }

// spread goes through a hub only when there is no other way: a variable or
// constraint that touches everything would hide how long the rest is.
func (g *graph) spread(start Var) wave {
	n := len(g.Variables)
	w := wave{make([]Var, 0, n), slices.Repeat([]int32{-1}, n), 1}
	crossed := make([]bool, len(g.Constraints))
	var postponed []int32
	arrive := func(v Var, distance int32) {
		if w.distances[v] < 0 {
			w.distances[v], w.order = distance, append(w.order, v)
		}
	}
	cross := func(c, distance int32) {
		if !crossed[c] {
			crossed[c] = true
			for _, v := range g.Scopes.Of(c) {
				arrive(v, distance)
			}
		}
	}
	arrive(start, 0)
	resumed := int32(0)
	for done, stranger := 0, Var(0); len(w.order) < n; {
		switch {
		case done < len(w.order):
			v := w.order[done]
			w.reach = max(w.reach, w.distances[v]-resumed+1)
			for _, c := range g.occurrences.Of(int32(v)) {
				if g.isHub(v) || g.isLong(c) {
					postponed = append(postponed, c)
				} else {
					cross(c, w.distances[v]+1)
				}
			}
			done++
		case len(postponed) > 0:
			resumed = w.length()
			cross(postponed[0], resumed)
			postponed = postponed[1:]
		default:
			resumed = w.length()
			arrive(stranger, resumed)
			stranger++
		}
	}
	return w
}

// smoothed moves each variable to the middle of its constraints, again and again.
// That is the power method for the spectral order, begun from a good guess.
func (g *graph) smoothed(order []Var) []Var {
	const rounds = 12
	places, middles := make([]float64, len(order)), make([]float64, len(g.Constraints))
	for place, v := range order {
		places[v] = float64(place)
	}
	for range rounds {
		for c := range middles {
			scope, sum := g.Scopes.Of(int32(c)), 0.0
			for _, v := range scope {
				sum += places[v]
			}
			middles[c] = sum / float64(max(len(scope), 1))
		}
		for v := range places {
			sum, count := places[v], 1.0
			for _, c := range g.occurrences.Of(int32(v)) {
				if !g.isLong(c) {
					sum, count = sum+middles[c], count+1
				}
			}
			if !g.isHub(Var(v)) {
				places[v] = sum / count
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(order), func(a, b Var) int { return cmp.Compare(places[a], places[b]) })
}

// frugal follows a wave, but prefers variables that close constraints to those that
// open them, as in Sloan's algorithm. In a matrix it goes row by row.
func (g *graph) frugal(w wave) []Var {
	const openingCost = 2 // in steps of the wave
	scores, left := slices.Clone(w.distances), make([]int, len(g.Constraints))
	for c := range left {
		left[c] = len(g.Scopes.Of(int32(c)))
	}
	for v := range scores {
		scores[v] += openingCost * int32(len(g.occurrences.Of(int32(v))))
	}
	order, taken := make([]Var, 0, len(scores)), make([]bool, len(scores))
	var queue queue
	age := int32(0)
	gain := func(c int32) {
		for _, v := range g.Scopes.Of(c) {
			if !taken[v] {
				scores[v] -= openingCost
				age++
				queue.push(candidate{scores[v], age, v})
			}
		}
	}
	for _, start := range w.order {
		for queue.push(candidate{variable: start}); len(queue) > 0; {
			v := queue.pop()
			if taken[v] {
				continue
			}
			order, taken[v] = append(order, v), true
			for _, c := range g.occurrences.Of(int32(v)) {
				if left[c] == len(g.Scopes.Of(c)) {
					gain(c)
				}
				if left[c]--; left[c] == 1 {
					gain(c)
				}
			}
		}
	}
	return order
}
func reversed(order []Var) []Var {
	order = slices.Clone(order)
	slices.Reverse(order)
	return order
}

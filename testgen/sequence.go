package testgen

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// span is a part of the sequence that is still to be filled, with that many variables of its own.
type span struct{ start, end, vars int }

// nest gives a variable some random places in a span. The gaps between them
// are spans for other variables, so no two can cross.
func nest(length, numVars int, random *rand.Rand) []formula.Var {
	sequence := make([]formula.Var, length)
	pending := []span{{0, length, numVars}}
	for v := formula.Var(0); len(pending) > 0; v++ {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		size := s.end - s.start
		places := []int{s.start - 1, s.end}
		for range 1 + random.IntN(min(2*size/s.vars, size-s.vars+1)) {
			places = append(places, s.start+random.IntN(size))
		}
		slices.Sort(places)
		places = slices.Compact(places)
		var gaps []span
		for i := len(places) - 1; i > 0; i-- {
			first, end := places[i-1]+1, places[i]
			if i > 1 {
				sequence[first-1] = v
			}
			if first < end && len(gaps) < s.vars-1 {
				gaps = append(gaps, span{first, end, 1})
				continue
			}
			for ; first < end; first++ { // no variable is left for this gap
				sequence[first] = v
			}
		}
		pending = append(pending, share(gaps, s.vars-1)...)
	}
	return sequence
}

// share hands out variables in proportion to the room that the gaps have beyond one each.
func share(gaps []span, vars int) []span {
	room := 0
	for _, gap := range gaps {
		room += gap.end - gap.start - 1
	}
	vars -= len(gaps)
	for i := 0; vars > 0; i++ {
		own := gaps[i].end - gaps[i].start - 1
		extra := int(int64(vars) * int64(own) / int64(room))
		gaps[i].vars, vars, room = 1+extra, vars-extra, room-own
	}
	return gaps
}

// cross adds variables that each have one occurrence between two of another
// variable, and one outside them.
func cross(sequence []formula.Var, crossings int, random *rand.Rand) []formula.Var {
	if crossings == 0 {
		return sequence
	}
	numVars := slices.Max(sequence) + 1
	var arcs []span
	latest := slices.Repeat([]int{-1}, int(numVars))
	for i, v := range sequence {
		if latest[v] >= 0 {
			arcs = append(arcs, span{start: latest[v], end: i})
		}
		latest[v] = i
	}
	before := map[int][]formula.Var{}
	for v := numVars; v < numVars+formula.Var(crossings); v++ {
		arc := arcs[random.IntN(len(arcs))]
		width := arc.end - arc.start
		inside, outside := arc.start+1+random.IntN(width), random.IntN(len(sequence)+1-width)
		if outside > arc.start {
			outside += width
		}
		before[inside], before[outside] = append(before[inside], v), append(before[outside], v)
	}
	var crossed []formula.Var
	for i, v := range sequence {
		crossed = append(append(crossed, before[i]...), v)
	}
	return append(crossed, before[len(sequence)]...)
}

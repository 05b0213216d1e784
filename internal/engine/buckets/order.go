package buckets

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Arithmetic on words has small diagrams only if the words are interleaved, bit by bit.
// Sifting seldom finds that, as it moves one variable at a time. But a long chain of gates
// is most often a carry, so each variable is put beside the link that is nearest to it.
// The way there must not lead through anything that spans a word: a long constraint, such
// as a test for equality, or a variable that meets many links, such as a selector.

const (
	longestLocal = 8 // variables of a constraint: a full adder has 5
	busiestLink  = 6 // constraints of a link: a carry in two-input gates has 4
	busyWait     = 3 // rounds for a busier variable, so that a selector finds its word placed
	mostLinksMet = 6 // by a bit of a word: its own, the two beside it, and those of selectors
)

type interleaving struct {
	*reduce.Structure
	occurrences lists.Lists[int32] // in constraints that are not long
	links       []int              // the nearest to each variable, from 1
	order       []Var
	rounds      [][]Var // the variables that are to spread their links, breadth first
}

// interleaved returns the variables along the longest chains, from their ends.
func interleaved(p *reduce.Structure) []Var {
	w := interleaving{Structure: p, links: make([]int, len(p.Variables))}
	w.occurrences = lists.Build(len(p.Variables), func(add func(v, constraint int32)) {
		for c := range int32(len(p.Constraints)) {
			if scope := p.Scopes.Of(c); len(scope) <= longestLocal {
				for _, v := range scope {
					add(int32(v), c)
				}
			}
		}
	})
	lengths, before := w.chains()
	ends := byNumber(len(p.Variables))
	slices.SortStableFunc(ends, func(a, b Var) int { return lengths[b] - lengths[a] })
	for _, v := range ends {
		for ; w.links[v] == 0; v = before[v] {
			w.reach(v, len(w.order)+1)
		}
		for len(w.rounds) > 0 {
			round := w.rounds[0]
			w.rounds = w.rounds[1:]
			for _, u := range round {
				w.spread(u)
			}
		}
	}
	slices.SortStableFunc(w.order, func(a, b Var) int { return w.links[a] - w.links[b] })
	return w.order
}

// chains returns the length of the longest chain that ends in each variable, and the link before it, or itself.
func (w *interleaving) chains() (lengths []int, before []Var) {
	lengths, before = make([]int, len(w.Variables)), byNumber(len(w.Variables))
	for i, gate := range w.Gates {
		if v, inputs := gate.Output, w.Inputs(i); len(inputs) < longestLocal && !w.isBusy(v) {
			lengths[v] = 1
			for _, input := range inputs {
				if lengths[input] >= lengths[v] {
					lengths[v], before[v] = lengths[input]+1, input
				}
			}
		}
	}
	return lengths, before
}

func (w *interleaving) isBusy(v Var) bool { return len(w.occurrences.Of(int32(v))) > busiestLink }

func (w *interleaving) reach(v Var, link int) {
	if w.links[v] != 0 {
		return
	}
	wait := 0
	if w.isBusy(v) {
		wait = busyWait
	}
	for len(w.rounds) <= wait {
		w.rounds = append(w.rounds, nil)
	}
	w.links[v], w.order, w.rounds[wait] = link, append(w.order, v), append(w.rounds[wait], v)
}

// spread gives a variable's link to its neighbours, unless they already have many different ones.
func (w *interleaving) spread(v Var) {
	met := make([]int, 0, mostLinksMet)
	for _, c := range w.occurrences.Of(int32(v)) {
		for _, u := range w.Scopes.Of(c) {
			if link := w.links[u]; link != 0 && !slices.Contains(met, link) {
				if len(met) == mostLinksMet {
					return
				}
				met = append(met, link)
			}
		}
	}
	for _, c := range w.occurrences.Of(int32(v)) {
		for _, u := range w.Scopes.Of(c) {
			w.reach(u, w.links[v])
		}
	}
}

func byNumber(n int) []Var {
	order := make([]Var, n)
	for v := range order {
		order[v] = Var(v)
	}
	return order
}

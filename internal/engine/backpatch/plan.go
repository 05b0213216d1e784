// Package backpatch builds the grammar of a Boolean pushdown automaton.
//
// A nonterminal is a triple [q T r]: the words that lead from state q to state
// r over one stretch of the formula, with T on top of the stack. Going forward,
// the construction finds the states that can enter each stretch, and leaves the
// rules that wait for it open. Once the stretch's triples are complete, they
// are patched into those rules. So only reachable triples are ever made.
//
// Stretches are the spans from a push to its pop, and between those, halves of
// halves. The thesis takes one occurrence at a time instead, which makes the
// bit cost of a long count quadratic.
package backpatch

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/pda"
)

// maxCarried is how many carried variables may reach into one stretch.
const maxCarried = 24

// ErrTooWide reports that the construction gave way.
var ErrTooWide = fmt.Errorf("the pushdown grammar is %w", formula.ErrTooLarge)

// values holds the top of the stack in bit 0, and carried variables in the others.
type values uint32

const top values = 1

type kind uint8

const (
	occurrence kind = iota // reads one bit
	pair                   // left, then right
	scope                  // gives a variable each value in turn for left
)

// stretch is a run of occurrences, as a node of a tree over the whole formula.
type stretch struct {
	kind        kind
	left, right int32
	end         int32
	reads       values      // the values from outside that it depends on
	slot        values      // of a scope: where it keeps its variable
	variable    formula.Var // of an occurrence or a scope
}

// Plan is the division of an automaton's words into stretches.
type Plan struct {
	automaton *automaton.Automaton
	stretches []stretch // inner ones first, so the last is the whole
	// Cost estimates the work: over all stretches, the combinations of carried values.
	Cost int64
}

// item is a finished stretch that is not yet part of a larger one.
type item struct {
	index, start int32
	carried      []formula.Var // sorted: those that occur both inside and outside it
}

type planner struct {
	*Plan
	items    []item
	floor    int // the items below it lie outside the innermost open span
	balanced bool
	extent   map[formula.Var][2]int32 // the first and last occurrence of each carried variable
	carried  map[int32][]formula.Var  // of each stretch that has any
	tooWide  bool
}

// NewPlan plans the construction, or fails with ErrTooWide.
func NewPlan(p *pda.PDA) (*Plan, error) {
	a := p.Automaton()
	o := a.Order()
	b := &planner{
		Plan: &Plan{automaton: a, stretches: make([]stretch, 0, 5*o.Len()/2)},
		// Halving multiplies matrices where a chain multiplies a vector, which
		// does not pay when counters make them large.
		balanced: a.NumTargets() <= 8*o.Len(),
	}
	if len(o.Carried()) > 0 {
		b.extent, b.carried = map[formula.Var][2]int32{}, map[int32][]formula.Var{}
	}
	for i := range int32(o.Len()) {
		if v := o.Var(int(i)); o.Class(int(i)) == order.Carried {
			extent, seen := b.extent[v]
			if !seen {
				extent[0] = i
			}
			b.extent[v] = [2]int32{extent[0], i}
		}
	}
	var floors []int
	for i := 0; i < o.Len() && !b.tooWide; i++ {
		s := stretch{kind: occurrence, end: int32(i) + 1, variable: o.Var(i)}
		var carried []formula.Var
		switch o.Class(i) {
		case order.Only:
		case order.Carried:
			carried = []formula.Var{s.variable}
		case order.First:
			floors, b.floor = append(floors, b.floor), len(b.items)
			fallthrough
		default:
			s.reads = top
		}
		b.push(b.add(s, int32(i), carried))
		if o.Class(i) == order.Last {
			span := b.enclose(b.joinAll(), s.variable, top)
			floors, b.floor = floors[:len(floors)-1], floors[len(floors)-1]
			b.push(span)
		}
	}
	if len(b.items) > 0 && !b.tooWide {
		b.joinAll()
	}
	if b.tooWide {
		return nil, fmt.Errorf("%w: more than %d variables cross at one place", ErrTooWide, maxCarried)
	}
	b.assignSlots()
	return b.Plan, nil
}

func (b *planner) add(s stretch, start int32, carried []formula.Var) item {
	index := int32(len(b.stretches))
	b.stretches = append(b.stretches, s)
	if len(carried) > 0 {
		b.carried[index] = carried
	}
	b.tooWide = b.tooWide || len(carried) > maxCarried
	b.Cost += 1 << min(len(carried), maxCarried)
	return item{index, start, carried}
}

func (b *planner) length(it item) int32 { return b.stretches[it.index].end - it.start }

// push keeps the lengths of the waiting items falling, as a binary counter does.
func (b *planner) push(next item) {
	for n := len(b.items); n-b.floor >= 2; n-- {
		if b.balanced && b.length(b.items[n-2]) > max(b.length(b.items[n-1]), b.length(next)) {
			break
		}
		b.joinLast()
	}
	b.items = append(b.items, next)
}

// joinAll makes one stretch of the innermost span's items, and takes it off the list.
func (b *planner) joinAll() item {
	for len(b.items)-b.floor >= 2 {
		b.joinLast()
	}
	whole := b.items[b.floor]
	b.items = b.items[:b.floor]
	return whole
}

func (b *planner) joinLast() {
	n := len(b.items)
	first, second := b.items[n-2], b.items[n-1]
	left, right := &b.stretches[first.index], &b.stretches[second.index]
	end := right.end
	var carried []formula.Var
	if len(first.carried)+len(second.carried) > 0 {
		carried = slices.Concat(first.carried, second.carried)
		slices.Sort(carried)
		carried = slices.Compact(carried)
	}
	joined := b.add(stretch{kind: pair, left: first.index, right: second.index, end: end, reads: left.reads | right.reads}, first.start, carried)
	for _, v := range carried {
		if extent := b.extent[v]; first.start <= extent[0] && extent[1] < end {
			joined.carried = slices.DeleteFunc(slices.Clone(joined.carried), func(w formula.Var) bool { return w == v })
			joined = b.enclose(joined, v, 0)
		}
	}
	b.items = append(b.items[:n-2], joined)
}

func (b *planner) enclose(inner item, v formula.Var, slot values) item {
	s := b.stretches[inner.index]
	return b.add(stretch{kind: scope, left: inner.index, end: s.end, reads: s.reads &^ slot, slot: slot, variable: v}, inner.start, inner.carried)
}

// assignSlots goes from the outside in, and gives each carried variable a bit
// that no other has within its scope.
func (b *planner) assignSlots() {
	if len(b.carried) == 0 {
		return
	}
	slots := map[formula.Var]values{}
	for i := len(b.stretches) - 1; i >= 0; i-- {
		s := &b.stretches[i]
		for _, v := range b.carried[int32(i)] {
			s.reads |= slots[v]
		}
		if s.kind == scope && s.slot == 0 {
			s.slot = 1 << bits.TrailingZeros32(uint32(^(s.reads | top)))
			slots[s.variable] = s.slot
		}
	}
}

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
// bit cost of a long count quadratic. An occurrence of the variable on top of the
// stack leaves a state no choice, so it needs no triples: it lies in a gap
// between stretches, and states pass it on their way from one to the next.
package backpatch

import (
	"fmt"
	"math"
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
	empty      kind = iota // lies inside a scope that is all gap
	occurrence             // reads one bit, whose value a scope has given
	pair                   // left, a gap, then right
	scope                  // gives a variable each value in turn for left and the gaps around it
)

// stretch is a run of occurrences, as a node of a tree over the whole formula.
type stretch struct {
	kind        kind
	left, right int32
	start, end  int32
	reads       values      // the values from outside that it depends on
	slot        values      // of a scope: where it keeps its variable
	variable    formula.Var // of an occurrence or a scope
}

// Plan is the division of an automaton's words into stretches.
type Plan struct {
	automaton *automaton.Automaton
	stretches []stretch // the empty one, then inner ones first, so the last is the whole
	// everyBit spells each occurrence, so that there are no gaps and no state may skip a stretch.
	everyBit bool
	// Cost estimates the work: over all stretches, the combinations of carried values.
	Cost int64
}

// span is a variable on the stack.
type span struct {
	start int32
	floor int // the items below it lie outside the span
}

type planner struct {
	*Plan
	items   []int32 // finished stretches that are not yet part of a larger one
	spans   []span
	widths  []int32                  // the states at each level; nil to join from left to right
	extent  map[formula.Var][2]int32 // the first and last occurrence of each carried variable
	carried map[int32][]formula.Var  // of a stretch, sorted: those that occur both inside and outside it
	tooWide bool
}

// NewPlan plans words that name each variable once, or fails with ErrTooWide.
func NewPlan(p *pda.PDA) (*Plan, error) { return newPlan(p.Automaton(), false) }

// NewPlanOfBits is NewPlan for words that spell every occurrence, hidden ones too.
func NewPlanOfBits(p *pda.PDA) (*Plan, error) { return newPlan(p.Automaton(), true) }

func newPlan(a *automaton.Automaton, everyBit bool) (*Plan, error) {
	o := a.Order()
	b := &planner{
		Plan: &Plan{automaton: a, everyBit: everyBit, stretches: make([]stretch, 1, 1+2*o.Len())},
	}
	// Halving multiplies matrices where a chain multiplies a vector, which
	// does not pay when counters make them large.
	if a.NumTargets() <= 8*o.Len() {
		b.widths = a.Widths()
	}
	if len(o.Carried()) > 0 {
		b.extent, b.carried = extents(o), map[int32][]formula.Var{}
	}
	for i := 0; i < o.Len() && !b.tooWide; i++ {
		b.take(int32(i), o.Var(i), o.Class(i))
	}
	if b.joinAll(b.items); b.tooWide {
		return nil, fmt.Errorf("%w: more than %d variables cross at one place", ErrTooWide, maxCarried)
	}
	b.assignSlots()
	return b.Plan, nil
}

func extents(o *order.Order) map[formula.Var][2]int32 {
	extents := map[formula.Var][2]int32{}
	for i := range int32(o.Len()) {
		if v := o.Var(int(i)); o.Class(int(i)) == order.Carried {
			extent, seen := extents[v]
			if !seen {
				extent[0] = i
			}
			extents[v] = [2]int32{extent[0], i}
		}
	}
	return extents
}

// take adds the i-th occurrence to the plan.
func (b *planner) take(i int32, v formula.Var, class order.Class) {
	if class == order.First || class == order.Only {
		b.spans = append(b.spans, span{i, len(b.items)})
	}
	if class == order.Carried {
		b.items = append(b.items, b.add(stretch{kind: occurrence, start: i, end: i + 1, variable: v}, []formula.Var{v}))
	} else if b.everyBit {
		b.items = append(b.items, b.add(stretch{kind: occurrence, start: i, end: i + 1, reads: top, variable: v}, nil))
	}
	if class == order.Last || class == order.Only {
		closed := b.spans[len(b.spans)-1]
		inner := b.joinAll(b.items[closed.floor:])
		whole := b.add(stretch{kind: scope, left: inner, start: closed.start, end: i + 1, slot: top, variable: v}, b.carried[inner])
		b.spans, b.items = b.spans[:len(b.spans)-1], append(b.items[:closed.floor], whole)
	}
}

func (b *planner) add(s stretch, carried []formula.Var) int32 {
	index := int32(len(b.stretches))
	b.stretches = append(b.stretches, s)
	if len(carried) > 0 {
		b.carried[index] = carried
	}
	b.tooWide = b.tooWide || len(carried) > maxCarried
	b.Cost += 1 << min(len(carried), maxCarried)
	return index
}

// joinAll makes one stretch of neighbours, and the empty one of none.
func (b *planner) joinAll(items []int32) int32 {
	if len(items) == 0 {
		return 0
	}
	if len(items) > 2 && b.widths != nil {
		cut := b.cut(items)
		return b.join(b.joinAll(items[:cut]), b.joinAll(items[cut:]))
	}
	whole := items[0]
	for _, next := range items[1:] {
		whole = b.join(whole, next)
	}
	return whole
}

// cut returns where to part a run of stretches. Each state at the cut is a row
// of one table and a column of another, so few are best. They are fewest between
// the operands of an outer gate, and the joins come to follow the brackets.
func (b *planner) cut(items []int32) (best int) {
	const (
		leastShare = 8   // either side gets one in so many items, which bounds the depth
		lopsided   = 0.2 // a side of a fifth of the length is as bad as one more state
	)
	start, end := b.stretches[items[0]].start, b.stretches[items[len(items)-1]].end
	margin, least := max(1, len(items)/leastShare), math.Inf(1)
	for i := margin; i <= len(items)-margin; i++ {
		level := b.stretches[items[i]].start
		imbalance := float64(end-start) / float64(min(level-start, end-level))
		// The conversion forbids fusing, so that every machine makes the same plan.
		if cost := float64(b.widths[level]) + float64(lopsided*imbalance); cost <= least {
			best, least = i, cost
		}
	}
	return best
}

// join makes a pair, inside a scope for each carried variable that ends up wholly in it.
func (b *planner) join(first, second int32) int32 {
	if b.tooWide {
		return first
	}
	left, right := &b.stretches[first], &b.stretches[second]
	s := stretch{kind: pair, left: first, right: second, start: left.start, end: right.end, reads: left.reads | right.reads}
	if left.end < right.start {
		s.reads = top
	}
	var carried []formula.Var
	if len(b.carried) > 0 {
		carried = slices.Concat(b.carried[first], b.carried[second])
		slices.Sort(carried)
		carried = slices.Compact(carried)
	}
	joined := b.add(s, carried)
	for _, v := range carried {
		if extent := b.extent[v]; s.start <= extent[0] && extent[1] < s.end {
			others := slices.DeleteFunc(slices.Clone(b.carried[joined]), func(w formula.Var) bool { return w == v })
			joined = b.add(stretch{kind: scope, left: joined, start: s.start, end: s.end, reads: s.reads, variable: v}, others)
		}
	}
	return joined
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

// Package pushdown builds the grammar of a Boolean pushdown automaton.
//
// A nonterminal is a triple [q T r]: the words that lead from state q to state
// r over one stretch of the formula, with T on top of the stack. Going forward,
// the construction finds the states that can enter each stretch, and leaves the
// rules that wait for it open. Once the stretch's triples are complete, they
// are patched into those rules. So only reachable triples are ever made.
//
// Stretches are the spans from a push to its pop, and between those, parts of
// parts, cut where few states cross. The thesis takes one occurrence at a time
// instead, which makes the bit cost of a long count quadratic. An occurrence of
// the variable on top of the stack leaves a state no choice, so it needs no
// triples: it lies in a gap, which states pass between one stretch and the next.
package pushdown

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/pda"
)

// maxCarried is how many carried variables may reach into one stretch.
const maxCarried = 24

// ErrTooWide reports that the construction gave way.
var ErrTooWide = fmt.Errorf("the pushdown grammar is %w", formula.ErrTooLarge)

// values holds the top of the stack in bit 0, and carried variables in the others.
type values uint32

const top values = 1

func (v values) top() bool { return v&top != 0 }

type kind uint8

const (
	empty      kind = iota // lies inside a scope that is all gap
	occurrence             // reads one bit, whose value a scope has given
	pair                   // left, a gap, then right
	scope                  // gives a variable each value in turn for left and the gaps around it
)

// stretch is a run of the occurrences that are read, as a node of a tree over the whole formula.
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
	control
	vars      *formula.Vars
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
	states  []int32                  // how many each level has; nil to join from left to right
	extent  map[formula.Var][2]int32 // the first and last occurrence of each carried variable, once seen
	carried map[int32][]formula.Var  // of a stretch, sorted: those that occur both inside and outside it
	tooWide bool
}

// NewPlan plans words that name each variable once, or fails with ErrTooWide.
func NewPlan(p *pda.PDA) (*Plan, error) { return newPlan(p.Automaton(), false) }

// NewPlanOfBits is NewPlan for words that spell every occurrence, hidden ones too.
func NewPlanOfBits(p *pda.PDA) (*Plan, error) { return newPlan(p.Automaton(), true) }

func newPlan(a *automaton.Automaton, everyBit bool) (*Plan, error) {
	b := &planner{Plan: &Plan{control: newControl(a, everyBit), vars: a.Vars(), everyBit: everyBit}}
	b.stretches = make([]stretch, 1, 1+2*len(b.sequence))
	// Halving multiplies matrices where a chain multiplies a vector, which
	// does not pay when counters make them large.
	if a.NumTargets() <= 8*a.Order().Len() {
		b.states = b.widths()
	}
	if len(a.Order().Carried()) > 0 {
		b.extent, b.carried = map[formula.Var][2]int32{}, map[int32][]formula.Var{}
	}
	for i := 0; i < len(b.sequence) && !b.tooWide; i++ {
		b.take(int32(i), b.sequence[i])
	}
	if b.joinAll(b.items); b.tooWide {
		return nil, fmt.Errorf("%w: more than %d variables cross at one place", ErrTooWide, maxCarried)
	}
	b.assignSlots()
	return b.Plan, nil
}

// take adds the i-th occurrence to the plan.
func (b *planner) take(i int32, l letter) {
	if l.carried && (!l.first || !l.last) {
		b.items = append(b.items, b.add(stretch{kind: occurrence, start: i, end: i + 1, variable: l.variable}, []formula.Var{l.variable}))
		if l.first {
			b.extent[l.variable] = [2]int32{i, math.MaxInt32}
		} else if l.last {
			b.extent[l.variable] = [2]int32{b.extent[l.variable][0], i}
		}
		return
	}
	if l.first {
		b.spans = append(b.spans, span{i, len(b.items)})
	}
	if b.everyBit {
		b.items = append(b.items, b.add(stretch{kind: occurrence, start: i, end: i + 1, reads: top, variable: l.variable}, nil))
	}
	if l.last {
		closed := b.spans[len(b.spans)-1]
		inner := b.joinAll(b.items[closed.floor:])
		whole := b.add(stretch{kind: scope, left: inner, start: closed.start, end: i + 1, slot: top, variable: l.variable}, b.carried[inner])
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
	if len(items) > 2 && b.states != nil {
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
		if cost := float64(b.states[level]) + float64(lopsided*imbalance); cost <= least {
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

// Package buckets quantifies a problem's hidden variables away, on decision diagrams.
//
// Each constraint begins as a diagram of its own, a factor. The factors that read a hidden
// variable are its bucket, and their conjunction no longer needs it. That is bucket
// elimination (Dechter, 1999), as ProCount (Dudek, Phan and Vardi, 2021) uses it for
// projected counts. It needs no gates, and a hidden input leaves the diagrams as soon as
// it can, where a circuit's diagram keeps it to the end.
package buckets

import (
	"container/heap"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Var is a variable.
type Var = formula.Var

// Diagram is the models of a problem, over its shown variables.
type Diagram struct {
	*bdd.Manager
	Order []Var // all variables, the top one first
	Root  bdd.Edge
}

// factor describes a diagram that is still to be conjoined.
type factor struct {
	support []bdd.Level
	size    int
	taken   bool
}

// bucket is the factors that read a variable.
type bucket struct {
	factors []int // some of which may be taken
	live    int
	width   int // the variables that they read, or 0 if the variable is not waiting
}

type elimination struct {
	Diagram
	account
	problem *reduce.Structure
	levels  []bdd.Level // of each variable
	edges   []bdd.Edge  // of each factor
	factors []factor
	buckets []bucket // of each level
	waiting queue

	surveyor  bdd.Surveyor
	collectAt int
	seenBy    []int // of each level: the last count of a width that met it
	counts    int
}

// firstCollection is the number of nodes below which garbage costs nothing.
const firstCollection = 1 << 18

// Run returns the diagram of a problem.
func Run(p *reduce.Structure, memory int64, meter race.Meter) (Diagram, error) {
	n := len(p.Variables)
	if n > bdd.MaxLevels {
		return Diagram{}, bdd.ErrFull
	}
	e := &elimination{problem: p, account: account{meter: meter}, levels: make([]bdd.Level, n), buckets: make([]bucket, n),
		seenBy: make([]int, n), collectAt: eager.After(firstCollection)}
	e.Order, e.Manager = interleaved(p), bdd.New(memory, e.poll)
	for level, v := range e.Order {
		e.levels[v] = bdd.Level(level)
	}
	e.spend(StartingCost(p))
	for _, constraint := range p.Constraints {
		e.add(e.build(constraint))
	}
	for level := range bdd.Level(n) {
		e.enqueue(level)
	}
	for len(e.waiting) > 0 && e.Err == nil {
		if next := heap.Pop(&e.waiting).(candidate); next.width == e.buckets[next.level].width {
			for _, level := range e.conjoin(slices.Clone(e.factorsOf(next.level))) {
				e.enqueue(level)
			}
		}
	}
	rest := []int{e.add(bdd.True)}
	for i, f := range e.factors[:rest[0]] {
		if !f.taken {
			rest = append(rest, i)
		}
	}
	e.conjoin(rest)
	e.Root = e.edges[len(e.edges)-1]
	return e.Diagram, e.Err
}

func (e *elimination) build(r formula.Ref) bdd.Edge {
	if r.IsLit() {
		return e.Variable(e.levels[r.Lit().Var()]).NotIf(r.Negated())
	}
	var operands []bdd.Edge
	for _, operand := range e.problem.Operands(r) {
		operands = append(operands, e.build(operand))
	}
	return e.Gate(e.problem.Formula, r, operands).NotIf(r.Negated())
}

func (e *elimination) isHidden(level bdd.Level) bool {
	return e.problem.Variables[e.Order[level]].Hidden
}

// add makes a factor, and returns its number.
func (e *elimination) add(edge bdd.Edge) int {
	support, size := e.surveyor.Survey(e.Manager, edge)
	for _, level := range support {
		b := &e.buckets[level]
		b.factors, b.live = append(b.factors, len(e.factors)), b.live+1
	}
	e.edges, e.factors = append(e.edges, edge), append(e.factors, factor{support: support, size: size})
	e.spend(factorCost + visitCost*race.Cost(size))
	return len(e.factors) - 1
}

// take removes a factor from its buckets.
func (e *elimination) take(i int) (bdd.Edge, []bdd.Level) {
	edge, support := e.edges[i], e.factors[i].support
	e.edges[i], e.factors[i] = bdd.True, factor{taken: true}
	for _, level := range support {
		e.buckets[level].live--
	}
	return edge, support
}

func (e *elimination) factorsOf(level bdd.Level) []int {
	b := &e.buckets[level]
	b.factors = slices.DeleteFunc(b.factors, func(i int) bool { return e.factors[i].taken })
	return b.factors
}

// conjoin makes one factor of several, the smallest first, and quantifies each hidden
// variable that no other factor reads. It returns the levels whose buckets have changed.
func (e *elimination) conjoin(factors []int) (changed []bdd.Level) {
	largestFirst := func(a, b int) int { return e.factors[b].size - e.factors[a].size }
	if len(factors) == 1 {
		factors = append(factors, e.add(bdd.True))
	}
	slices.SortStableFunc(factors, largestFirst)
	for last := len(factors) - 1; last > 0 && e.Err == nil; last-- {
		f, ofF := e.take(factors[last])
		g, ofG := e.take(factors[last-1])
		levels := slices.Compact(slices.Sorted(slices.Values(append(ofF, ofG...))))
		cube := bdd.True
		for _, level := range slices.Backward(levels) {
			if e.isHidden(level) && e.buckets[level].live == 0 {
				cube = e.Decision(level, bdd.False, cube)
			}
		}
		e.beginStep()
		joined := e.add(e.AndExists(f, g, cube))
		at, _ := slices.BinarySearchFunc(factors[:last-1], joined, largestFirst)
		factors, changed = slices.Insert(factors[:last-1], at, joined), append(changed, levels...)
		if e.Len() > e.collectAt {
			e.spend(visitCost * race.Cost(e.Len()))
			e.Collect(e.edges)
			e.collectAt = max(3*e.Len(), eager.After(firstCollection))
		}
	}
	slices.Sort(changed)
	return slices.Compact(changed)
}

// enqueue lets a hidden variable wait for its turn. The narrowest bucket goes first.
func (e *elimination) enqueue(level bdd.Level) {
	const crowded = 64 // factors, which are not worth counting again and again
	b := &e.buckets[level]
	switch b.width = 0; {
	case b.live == 0 || !e.isHidden(level):
		return
	case b.live == 1:
		b.width = 1 // nothing is conjoined
	case b.live > crowded:
		b.width = len(e.buckets) + b.live
	default:
		e.counts++
		for _, i := range e.factorsOf(level) {
			for _, other := range e.factors[i].support {
				if e.seenBy[other] != e.counts {
					e.seenBy[other], b.width = e.counts, b.width+1
				}
			}
		}
		e.spend(race.Cost(b.live * b.width))
	}
	heap.Push(&e.waiting, candidate{b.width, e.Order[level], level})
	e.spend(queueCost)
}

func (e *elimination) spend(cost race.Cost) {
	if e.Err == nil {
		e.Err = e.report(cost)
	}
}

// poll accounts for steps on diagrams, which cost more as the nodes leave the processor's caches.
func (e *elimination) poll() error {
	return e.report(bdd.PollEvery * (40 + 15*race.Cost(bits.Len(uint(e.Len()>>16)))))
}

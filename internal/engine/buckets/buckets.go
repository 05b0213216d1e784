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
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/readout"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Var is a variable.
type Var = formula.Var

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
	*bdd.Manager
	account
	problem *reduce.Structure
	order   []Var      // from the top
	edges   []bdd.Edge // of each factor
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

// Run returns the value of a problem's models.
func Run[V any](p *reduce.Structure, a algebra.Algebra[V], memory int64, meter race.Meter) (result engine.Result[V], err error) {
	if len(p.Variables) > bdd.MaxLevels {
		return result, bdd.ErrFull
	}
	e := newElimination(p, memory, meter)
	classes, others := e.groupTwins(e.quantify())
	e.conjoin(append(others, e.add(bdd.True)))
	switch root := e.edges[len(e.edges)-1]; {
	case e.Err != nil:
	case len(classes) > 0:
		t := e.twinsOf(classes)
		t.edges = append(t.edges, root)
		result = sweep(e, t, a, memory-e.Bytes())
	default:
		keep := func(_ int, read engine.Result[V]) { result = read }
		readout.Circuit(&p.Problem, nil, a, 0, keep).NewReader(e.Manager, e.order).Read(0, root)
	}
	return result, e.Err
}

func newElimination(p *reduce.Structure, memory int64, meter race.Meter) *elimination {
	n := len(p.Variables)
	e := &elimination{problem: p, account: account{meter: meter}, buckets: make([]bucket, n),
		seenBy: make([]int, n), collectAt: eager.After(firstCollection)}
	e.order, e.Manager = interleaved(p), bdd.New(memory, e.poll)
	levels := make([]bdd.Level, n)
	for level, v := range e.order {
		levels[v] = bdd.Level(level)
	}
	e.spend(literalCost * race.Cost(len(p.Scopes.Items())))
	for _, constraint := range p.Constraints {
		e.add(e.Build(p.Formula, constraint, levels))
	}
	return e
}

// quantify removes all hidden variables, and returns the factors that are left.
func (e *elimination) quantify() (left []int) {
	for level := range bdd.Level(len(e.order)) {
		e.enqueue(level)
	}
	for len(e.waiting) > 0 && e.Err == nil {
		if next := heap.Pop(&e.waiting).(candidate); next.width == e.buckets[next.level].width {
			for _, level := range e.conjoin(slices.Clone(e.factorsOf(next.level))) {
				e.enqueue(level)
			}
		}
	}
	for i, f := range e.factors {
		if !f.taken && e.Err == nil {
			left = append(left, i)
		}
	}
	return left
}

func (e *elimination) isHidden(level bdd.Level) bool {
	return e.problem.Variables[e.order[level]].Hidden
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
	heap.Push(&e.waiting, candidate{b.width, e.order[level], level})
	e.spend(queueCost)
}

func (e *elimination) spend(cost race.Cost) {
	if e.Err == nil {
		e.Err = e.report(cost)
	}
}

// poll accounts for steps on diagrams, which cost more as the nodes leave the processor's caches.
func (e *elimination) poll() error {
	return e.report(bdd.PollEvery * (70 + 20*race.Cost(bits.Len(uint(e.Len()>>16)))))
}

package tables

import (
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Under a projection, one word of shown literals may go with several states, and
// must still be derived once. So a nonterminal is a set of states, as in the subset
// construction: down the longest path those that the word may lead to, and up a
// side branch those that it satisfies.

// classes is words, by their sets of states.
type classes[V any] struct {
	sets lists.Table[int32]
	*column[V]
}

type projector[V any] struct {
	*walk
	algebra algebra.Algebra[V]
	stages  float64   // that are passed
	cost    race.Cost // of those
	set     []int32
	member  [2][]bool
}

// projectionShare is about how much more the sets cost than the states.
const projectionShare = 3

func project[V any](w *walk, t *trace, a algebra.Algebra[V]) (value V, err error) {
	p := &projector[V]{walk: w, algebra: a}
	current := p.unit()
	for i := range t.stages {
		ahead := t.stages[i:min(i+sumsWorthDigits, len(t.stages))]
		unbranched := len(ahead) == sumsWorthDigits && !slices.ContainsFunc(ahead, func(s stage) bool { return s.side != nil })
		if err = p.across(&t.stages[i], current, p.image, unbranched); err != nil {
			return value, err
		}
	}
	return current.all()[0], nil
}

func (p *projector[V]) unit() *classes[V] {
	c := &classes[V]{column: newColumn(p.algebra)}
	c.sets.Intern(0)
	return c
}

func (p *projector[V]) up(t *trace) (current *classes[V], err error) {
	current = p.unit()
	for i := len(t.stages) - 1; i >= 0 && err == nil; i-- {
		err = p.across(&t.stages[i], current, p.preimage, false)
	}
	return current, err
}

// passage is the ways through a stage that a word allows: some literals of its
// variable, or the states that satisfy its side branch.
type passage struct {
	signs []int
	sides []int32
}

var (
	shownPassages  = []passage{{signs: []int{0}}, {signs: []int{1}}}
	hiddenPassages = []passage{{signs: []int{0, 1}}}
)

// mapping leaves in p.set what a passage makes of a set, and returns the states that it looked at.
type mapping func(*stage, passage, []int32) int

// across takes classes over a stage.
func (p *projector[V]) across(s *stage, c *classes[V], mapSet mapping, unbranched bool) error {
	if s.side == nil {
		v, passages := p.Variables[s.variable], shownPassages
		if v.Hidden {
			passages = hiddenPassages
		}
		err := p.link(s, c, passages, len(shownPassages), mapSet)
		if err == nil {
			c.decide(&p.stepper, v, unbranched)
		}
		return err
	}
	side, err := p.up(s.side)
	if err != nil {
		return err
	}
	passages := make([]passage, side.sets.Len())
	for i := range passages {
		passages[i].sides = side.sets.Of(int32(i))
	}
	if err = p.link(s, c, passages, len(passages), mapSet); err == nil {
		values, sides, n := c.all(), side.all(), uint32(len(passages))
		c.gather(&p.stepper, func(origin uint32) V { return p.algebra.Mul(values[origin/n], sides[origin%n]) })
	}
	return err
}

// link replaces the sets of some classes, and leaves the arcs in one shard. An origin
// is a class times the stride, plus a passage.
func (p *projector[V]) link(s *stage, c *classes[V], passages []passage, stride int, mapSet mapping) error {
	const classCost, lookCost, classBytes = 100, 5, 64
	if c.sets.Len()*stride > math.MaxInt32 {
		return errTooWide
	}
	var sets lists.Table[int32]
	sets.Grow(c.sets.Len(), len(c.sets.Items()))
	arcs, cost, valueBytes := p.shards[0].arcs[:0], race.Cost(0), c.bytes()
	left := func() race.Cost {
		ahead := max(float64(len(p.order))-p.stages, 1)
		return steadied(ahead*cost, p.cost, p.stages, ahead)
	}
	for i := range c.sets.Len() {
		for j, way := range passages {
			spent := classCost + lookCost*float64(len(way.sides)+mapSet(s, way, c.sets.Of(int32(i))))
			if cost += spent; len(p.set) > 0 {
				class, _ := sets.Intern(p.set...)
				arcs = append(arcs, arc{uint32(i*stride + j), uint32(class)})
			}
			if !p.fits(valueBytes*int64(sets.Len()) + int64(classBytes*len(arcs)+16*len(sets.Items()))) {
				return errTooWide
			}
			if err := p.spend(spent, left); err != nil {
				return err
			}
		}
	}
	if p.Lasting {
		p.held += int64(classBytes * len(arcs))
	}
	p.stages, p.cost, c.sets = p.stages+1, p.cost+cost, sets
	p.shards, p.busy = append(p.shards[:0], shard{len: sets.Len(), arcs: arcs}), 1
	p.crews[0].countFanIn(&p.shards[0])
	return nil
}

// mark notes the members of a set, until the function that it returns is called.
func (p *projector[V]) mark(which int, set []int32) (unmark func()) {
	if len(set) > 0 {
		p.member[which] = append(p.member[which], make([]bool, max(int(set[len(set)-1])+1-len(p.member[which]), 0))...)
	}
	fill := func(value bool) {
		for _, state := range set {
			p.member[which][state] = value
		}
	}
	fill(true)
	return func() { fill(false) }
}

func (p *projector[V]) marked(which int, state int32) bool {
	return uint(state) < uint(len(p.member[which])) && p.member[which][state]
}

// eachLead visits the states that a state leads to by a passage whose sides are marked.
func (p *projector[V]) eachLead(s *stage, way passage, state int32, visit func(next int32)) {
	leads := s.leads[2*state:][:2]
	if s.side != nil && p.marked(0, leads[0]) {
		visit(leads[1])
	}
	for _, sign := range way.signs {
		if leads[sign] != nowhere {
			visit(leads[sign])
		}
	}
}

func (p *projector[V]) image(s *stage, way passage, set []int32) int {
	defer p.mark(0, way.sides)()
	p.set = p.set[:0]
	for _, state := range set {
		p.eachLead(s, way, state, func(next int32) { p.set = append(p.set, next) })
	}
	slices.Sort(p.set)
	p.set = slices.Compact(p.set)
	return 4 * len(set)
}

func (p *projector[V]) preimage(s *stage, way passage, set []int32) int {
	defer p.mark(0, way.sides)()
	defer p.mark(1, set)()
	p.set = p.set[:0]
	for state := range int32(s.len()) {
		leadsIn := false
		if p.eachLead(s, way, state, func(next int32) { leadsIn = leadsIn || p.marked(1, next) }); leadsIn {
			p.set = append(p.set, state)
		}
	}
	return s.len()
}

package tables

import (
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
	sets   lists.Table[int32]
	values []V
}

type projector[V any] struct {
	*walk
	algebra algebra.Algebra[V]
	stages  float64   // that are left
	recent  race.Cost // of a stage
	set     []int32
	member  [2][]bool
}

func project[V any](w *walk, t *trace, a algebra.Algebra[V]) (value V, err error) {
	p := &projector[V]{walk: w, algebra: a, stages: float64(len(w.order))}
	current := p.unit()
	for i := range t.stages {
		if current, err = p.across(&t.stages[i], current, p.image); err != nil {
			return value, err
		}
	}
	return current.values[0], nil
}

func (p *projector[V]) unit() *classes[V] {
	c := &classes[V]{values: []V{p.algebra.Word(nil, nil)}}
	c.sets.Intern(0)
	return c
}

func (p *projector[V]) up(t *trace) (current *classes[V], err error) {
	current = p.unit()
	for i := len(t.stages) - 1; i >= 0 && err == nil; i-- {
		current, err = p.across(&t.stages[i], current, p.preimage)
	}
	return current, err
}

// passage is the ways through a stage that a word allows: some literals of its
// variable, or the states that satisfy its side branch.
type passage struct {
	signs []int
	sides []int32
}

// across takes classes over a stage. mapSet leaves in p.set what a passage makes of
// a set, and returns the states that it looked at.
func (p *projector[V]) across(s *stage, from *classes[V], mapSet func(*stage, passage, []int32) int) (*classes[V], error) {
	passages, words, err := p.passages(s)
	if err != nil {
		return nil, err
	}
	const classCost, lookCost, classBytes, fading = 100, 5, 96, 1 - 1.0/32
	to, cost := new(classes[V]), race.Cost(0)
	left := func() race.Cost { return p.stages * max(p.recent, cost) }
	for i, value := range from.values {
		for j, way := range passages {
			spent := classCost + lookCost*float64(len(way.sides)+mapSet(s, way, from.sets.Of(int32(i))))
			if len(p.set) > 0 {
				product := p.algebra.Mul(value, words[j])
				if class, added := to.sets.Intern(p.set...); added {
					to.values = append(to.values, product)
				} else {
					to.values[class] = p.algebra.Add(to.values[class], product)
				}
			}
			if cost += spent; p.Lasting {
				p.held += classBytes
			}
			if p.held+int64(classBytes*len(to.values)+16*len(to.sets.Items())) > p.Memory {
				return nil, errTooWide
			}
			if err := p.spend(spent, left); err != nil {
				return nil, err
			}
		}
	}
	p.stages, p.recent = max(p.stages-1, 1), max(cost, fading*p.recent)
	return to, nil
}

func (p *projector[V]) passages(s *stage) (ways []passage, words []V, err error) {
	unit := p.algebra.Word(nil, nil)
	switch {
	case s.side != nil:
		side, err := p.up(s.side)
		if err != nil {
			return nil, nil, err
		}
		for i := range side.values {
			ways = append(ways, passage{sides: side.sets.Of(int32(i))})
		}
		return ways, side.values, nil
	case p.Variables[s.variable].Hidden:
		return []passage{{signs: []int{0, 1}}}, []V{unit}, nil
	}
	say := sayer(p.algebra, p.Variables[s.variable])
	return []passage{{signs: []int{0}}, {signs: []int{1}}}, []V{say(0, unit), say(1, unit)}, nil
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

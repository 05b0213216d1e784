package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// Literals that imply each other through binary clauses are one variable. The
// lowest stands for the rest, so a gate still comes after its operands.

func (p *Clauses) mergeEquivalent() {
	n := 2 * len(p.Variables)
	c := cycles{order: make([]int32, n), leader: make([]Lit, n)}
	c.implied = lists.Build(n, func(add func(int32, Lit)) {
		for _, clause := range p.List {
			if len(clause) == 2 {
				add(int32(clause[0].Not()), clause[1])
				add(int32(clause[1].Not()), clause[0])
			}
		}
	})
	for l := range Lit(n) {
		if c.order[l] == 0 {
			c.visit(l, 0)
		}
	}
	for v := range p.Variables { // other problems may have the same arrays, and add other literals
		p.Variables[v].Literals = slices.Clip(p.Variables[v].Literals)
	}
	merged := false
	for v := range p.Variables {
		if leader := c.leader[Var(v).Lit(true)]; leader == c.leader[Var(v).Lit(false)] {
			p.Unsatisfiable = true
			return
		} else if leader.Var() != Var(v) {
			heir := &p.Variables[leader.Var()]
			heir.MayOmit = (heir.MayOmit || p.Variables[v].MayOmit) && !heir.Required() && !p.Variables[v].Required()
			heir.Literals = p.Spell(heir.Literals, Var(v).Lit(!leader.Negated()))
			heir.defined = heir.defined || p.Variables[v].defined
			heir.Hidden = heir.Hidden && p.Variables[v].Hidden
			p.Variables[v].gone, merged = true, true
		}
	}
	if !merged {
		return
	}
	for i, clause := range p.List {
		for j, l := range clause {
			clause[j] = c.leader[l]
		}
		p.List[i], _ = normal.Clause(clause)
	}
	p.sweep()
	p.propagateUnits()
}

// cycles finds strongly connected components, by Tarjan's algorithm.
type cycles struct {
	implied lists.Lists[Lit]
	order   []int32 // of first visit, from 1; above all once the literal has its leader
	leader  []Lit
	stack   []Lit
	visits  int32
}

// visit returns the earliest open literal that l reaches.
func (c *cycles) visit(l Lit, depth int) int32 {
	if depth > deep.Limit {
		return deep.Call(func() int32 { return c.visit(l, 0) })
	}
	c.visits++
	c.order[l] = c.visits
	earliest, bottom := c.visits, len(c.stack)
	c.stack = append(c.stack, l)
	for _, next := range c.implied.Of(int32(l)) {
		if c.order[next] == 0 {
			earliest = min(earliest, c.visit(next, depth+1))
		} else {
			earliest = min(earliest, c.order[next])
		}
	}
	if earliest == c.order[l] {
		leader := slices.Min(c.stack[bottom:])
		for _, member := range c.stack[bottom:] {
			c.leader[member], c.order[member] = leader, int32(len(c.order))+1
		}
		c.stack = c.stack[:bottom]
	}
	return earliest
}

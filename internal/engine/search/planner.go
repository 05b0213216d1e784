package search

import (
	"github.com/cfsat/cfsat/internal/engine/decompose"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// The costs of decompositions, in bits, that steer the planner.
const (
	worthRestarting = 1.5 // a gain that pays for starting again
	worthFactoring  = 3   // and for new variables and an empty cache
	hopeless        = 64  // only propagation can save a search this wide
)

// planner looks for a narrower way through a layout, a little more each time
// that the search has taken long enough to deserve it.
type planner struct {
	problem         *reduce.Clauses
	plain, factored candidate
	hubs            *decompose.Graph
	hubCost         float64 // of the decomposition that factored follows
	triedTwins      bool
}

func newPlanner(p *reduce.Clauses, steps int64) planner {
	fresh := planner{problem: p}
	fresh.plain = fresh.newCandidate(newLayout(p), steps)
	return fresh
}

// decompose gives a graph some steps, a few at a time so that the meter can end the turn.
func (p *planner) decompose(graph *decompose.Graph, steps int64) *decompose.Tree {
	const stepsPerVariable, leastSteps = 256, 1 << 22 // building the tree after them then takes little
	for {
		part, unspent := min(steps, max(leastSteps, stepsPerVariable*int64(len(p.problem.Variables)))), graph.Unspent()
		tree := graph.Improve(part)
		taken := unspent + part - graph.Unspent()
		if steps -= part; p.problem.SpendCost(planningCost*race.Cost(taken)) || steps == 0 || graph.Unspent() > 0 {
			return tree
		}
	}
}

// deepen simplifies the problem further. If that is clearly better than the tree in
// use, or much smaller and no worse, it starts afresh and returns the new candidate.
func (p *planner) deepen(steps int64, inUse *decompose.Tree) (*candidate, error) {
	deep, err := p.problem.Resume(steps)
	before := len(p.problem.Variables)
	if err != nil || len(deep.Variables) > before-before/32 {
		return nil, err
	}
	fresh := newPlanner(deep, steps/4)
	gain, smaller := min(inUse.Cost, hopeless)-min(fresh.plain.tree.Cost, hopeless), len(deep.Variables) < before-before/5
	if gain < worthRestarting && (!smaller || gain < -1) {
		return nil, nil
	}
	*p = fresh
	return &p.plain, nil
}

// candidate is a layout with the best decomposition found for it.
type candidate struct {
	layout  *layout
	network *network // once it is used
	graph   *decompose.Graph
	tree    *decompose.Tree
}

func (p *planner) newCandidate(l *layout, steps int64) candidate {
	graph := l.graph(false)
	return candidate{layout: l, graph: graph, tree: p.decompose(graph, steps)}
}

func (c *candidate) plan() (*network, *guide) {
	if c.network == nil {
		c.network = newNetwork(c.layout)
	}
	return c.network, newGuide(c.network, c.tree)
}

func (p *planner) improveTree(c *candidate, steps int64) {
	if c.tree.Cost > hopeless {
		steps /= 8
	}
	c.tree = p.decompose(c.graph, steps)
}

// improve returns a candidate that costs clearly fewer bits than are left of the attempt, or nil.
func (p *planner) improve(steps int64, left float64) *candidate {
	p.contract(steps)
	best := &p.plain
	if p.improveFactored(steps); p.prefersFactored() {
		best = &p.factored
		p.improveTree(&p.plain, steps/4)
	} else {
		p.improveTree(&p.plain, steps)
	}
	if best.tree.Cost > min(left-worthRestarting, hopeless) {
		return nil
	}
	return best
}

// contract starts afresh with gates for twins, once the steps pay for looking, if that is narrower.
func (p *planner) contract(steps int64) {
	const stepsPerLiteral = 50
	if p.triedTwins || steps < stepsPerLiteral*p.problem.Size() {
		return
	}
	p.triedTwins = true
	if l := p.plain.layout.contracted(); l != nil {
		if fresh := p.newCandidate(l, steps/4); fresh.tree.Cost < p.plain.tree.Cost-worthFactoring {
			*p = planner{problem: p.problem, plain: fresh, triedTwins: true}
		}
	}
}

func (p *planner) prefersFactored() bool {
	return p.factored.tree != nil && p.factored.tree.Cost < min(p.plain.tree.Cost-worthFactoring, hopeless)
}

func (p *planner) improveFactored(steps int64) {
	if p.hubs == nil {
		p.hubs, p.hubCost = p.plain.layout.graph(true), hopeless
	}
	if !p.prefersFactored() {
		steps /= 4
	}
	if p.factored.tree != nil {
		p.improveTree(&p.factored, steps/2)
	}
	if hubs := p.decompose(p.hubs, steps/4); hubs.Cost < min(p.hubCost-1, p.plain.tree.Cost-worthFactoring) {
		p.hubCost = hubs.Cost
		if fresh := p.newCandidate(p.plain.layout.factored(hubs), steps/2); p.factored.tree == nil || fresh.tree.Cost < p.factored.tree.Cost {
			p.factored = fresh
		}
	}
}

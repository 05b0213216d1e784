package tables

import (
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/decompose"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Proposal is a way to make a plan.
type Proposal struct {
	Name string
	// Worth is how much work the best other way must have left before this is tried.
	Worth race.Cost

	cost race.Cost // of making the plan
	make func() Plan
	siblings
}

// graph joins a problem's variables and constraints.
type graph struct {
	*reduce.Structure
	occurrences lists.Lists[int32]
	// A variable in more constraints is a hub, and a constraint with more variables is long.
	usualDegree, usualLength int
}

func newGraph(p *reduce.Structure) *graph {
	const unusual = 8 // times the mean
	size := len(p.Scopes.Items())
	g := &graph{Structure: p, usualDegree: unusual * (size/len(p.Variables) + 1), usualLength: unusual * (size/max(len(p.Constraints), 1) + 1)}
	g.occurrences = lists.Build(len(p.Variables), func(add func(v, constraint int32)) {
		for c := range int32(len(p.Constraints)) {
			for _, v := range p.Scopes.Of(c) {
				add(int32(v), c)
			}
		}
	})
	return g
}

func (g *graph) isHub(v Var) bool    { return len(g.occurrences.Of(int32(v))) > g.usualDegree }
func (g *graph) isLong(c int32) bool { return len(g.Scopes.Of(c)) > g.usualLength }

// Plainly proposes the variables by number, for a problem so small that any plan will do.
func Plainly(p *reduce.Structure) Proposal {
	return Proposal{make: func() Plan { return pathOf(byNumber(len(p.Variables))) }, siblings: newSiblings()}
}

// Propose returns the plans that may suit a problem, which must have a variable, and
// how unlikely any is to work, from 1 up.
func Propose(p *reduce.Structure) (proposals []Proposal, risk float64) {
	g := newGraph(p)
	across := g.spread(g.spread(0).last()) // from one end to the other
	// The broader the wave is for its length, the less likely is any plan to work.
	// And each is less likely than the one before.
	const mostRisk = 48
	size, length := float64(len(p.Scopes.Items())), float64(across.reach)
	risk = min(1+float64(len(p.Variables))/length/length, mostRisk)
	shared := newSiblings()
	add := func(name string, perLiteral race.Cost, plan func() Plan) {
		cost := size * perLiteral
		proposals = append(proposals, Proposal{name, (cost + size*literalCost) * risk * float64(len(proposals)+1), cost, plan, shared})
	}
	addPath := func(name string, perLiteral race.Cost, order func() []Var) {
		add(name, perLiteral, func() Plan { return pathOf(order()) })
	}
	addPath("the given order", 0, g.given)
	if p.IsCircuit() {
		addPath("the circuit's order", 50, g.depthFirst)
	}
	addPath("a wave", 0, func() []Var { return across.order })
	addPath("a smoothed wave", 100, func() []Var { return g.smoothed(across.order) })
	addPath("a frugal wave", 100, func() []Var { return g.frugal(across) })
	add("elimination", 500, func() Plan { return g.treeOf(decompose.New(len(p.Variables), &p.Scopes).Improve(0).Order()) })
	addPath("a wave back", 0, func() []Var { return reversed(across.order) })
	addPath("a smoothed wave back", 100, func() []Var { return reversed(g.smoothed(across.order)) })
	addPath("a frugal wave back", 120, func() []Var { return g.frugal(g.spread(across.last())) })
	return proposals, risk
}

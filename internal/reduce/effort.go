package reduce

import (
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// quickSteps is what every problem may lose on a pass that finds nothing.
const quickSteps = 1 << 21

// budget returns how many steps a pass may take.
func (p *Clauses) budget(perLiteral int64) int64 { return perLiteral * (p.Size() + 2000) }

// stepCost is that of a literal or a pair of clauses that a pass looks at.
const stepCost = 15

// spend accounts for some steps, and reports whether the caller has given up.
func (p *Clauses) spend(steps int64) (cancelled bool) {
	return p.SpendCost(stepCost * race.Cost(steps))
}

// SpendCost accounts for work on the clauses, and reports whether the caller has given up.
func (p *Clauses) SpendCost(cost race.Cost) (cancelled bool) {
	const batch = 2.5e5
	if p.untold += cost; p.untold >= batch && p.Spend != nil {
		p.Spend(p.untold)
		p.untold = 0
	}
	return p.ctx != nil && p.ctx.Err() != nil
}

// allowance is the work that a pass may do with a solver.
type allowance struct {
	*Clauses
	solver        *cdcl.Solver
	told          race.Cost // the solver's cost at the last spending
	gained, limit int64     // its visits at the last gain, and at most
}

func (p *Clauses) allow(solver *cdcl.Solver, steps int64) *allowance {
	return &allowance{p, solver, solver.Cost() - 2*stepCost*race.Cost(p.Size()), solver.Visits, solver.Visits + steps} // with the cost of setting up
}

func (a *allowance) cancelled() bool {
	cost := a.solver.Cost() - a.told
	a.told += cost
	return a.SpendCost(cost)
}

func (a *allowance) gain() { a.gained = a.solver.Visits }

func (a *allowance) over() bool { return a.cancelled() || a.solver.Visits > a.limit }

// fruitless is over for a pass that gains as it goes, if at all.
func (a *allowance) fruitless() bool { return a.over() || a.solver.Visits > a.gained+a.patience }

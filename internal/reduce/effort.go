package reduce

import "github.com/cfsat/cfsat/internal/engine/cdcl"

// quickSteps is what every problem may lose on a pass that finds nothing.
const quickSteps = 1 << 21

// budget returns how many steps a pass may take.
func (p *Clauses) budget(perLiteral int64) int64 { return perLiteral * (p.Size() + 2000) }

// spend accounts for some steps, and reports whether the caller has given up.
func (p *Clauses) spend(steps int64) (cancelled bool) {
	const batch = 1 << 14
	if p.steps += steps; p.steps >= batch && p.Spend != nil {
		p.Spend(p.steps)
		p.steps = 0
	}
	return p.ctx.Err() != nil
}

// allowance is the work that a pass may do with a solver.
type allowance struct {
	*Clauses
	solver              *cdcl.Solver
	told, gained, limit int64 // the solver's visits: at the last spending, at the last gain, and at most
}

func (p *Clauses) allow(solver *cdcl.Solver, steps int64) *allowance {
	return &allowance{p, solver, solver.Visits - 2*p.Size(), solver.Visits, solver.Visits + steps} // with the cost of setting up
}

func (a *allowance) cancelled() bool {
	steps := a.solver.Visits - a.told
	a.told = a.solver.Visits
	return a.spend(steps)
}

func (a *allowance) gain() { a.gained = a.solver.Visits }

func (a *allowance) over() bool { return a.cancelled() || a.solver.Visits > a.limit }

// fruitless is over for a pass that gains as it goes, if at all.
func (a *allowance) fruitless() bool { return a.over() || a.solver.Visits > a.gained+a.patience }

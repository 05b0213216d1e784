package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// A literal that holds in every model is no choice, but until it is fixed it
// ties together clauses that would otherwise fall into separate components.

// Solver returns a solver with the clauses, and with the sample as its model.
func (p *Clauses) Solver() *cdcl.Solver {
	solver, _ := p.solverWithHandles()
	return solver
}

func (p *Clauses) solverWithHandles() (*cdcl.Solver, []cdcl.Handle) {
	solver := cdcl.New(len(p.Variables))
	solver.Reserve(p.List)
	handles := make([]cdcl.Handle, len(p.List))
	for i, clause := range p.List {
		handles[i] = solver.Add(clause...)
	}
	for v, variable := range p.Variables {
		solver.Model()[v] = variable.Sample
	}
	return solver, handles
}

// fixBackbone fixes the literals whose negation fails by propagation, and those
// for which searches of so many steps in all show the same.
func (p *Clauses) fixBackbone(steps int64) {
	thorough := steps > 0
	solver, all := p.Solver(), cdcl.AllVars(len(p.Variables))
	if thorough {
		outcome := p.findModel(solver, all)
		if p.Unsatisfiable = outcome == cdcl.Impossible; outcome != cdcl.Satisfied {
			return
		}
	}
	var candidates []Lit
	for v, value := range solver.Model() {
		p.Variables[v].Sample = value
		candidates = append(candidates, Var(v).Lit(value))
	}
	p.probe(solver, candidates)
	if thorough {
		p.refuteNegations(solver, all, candidates, steps)
	}
	p.fix(solver.Trail())
}

func (p *Clauses) probe(solver *cdcl.Solver, candidates []Lit) {
	work := p.allow(solver, p.budget(20))
	harmless := make([]bool, 2*len(p.Variables)) // implied by a literal that did not fail
	for _, l := range candidates {
		if solver.Value(l) != cdcl.Unassigned || harmless[l.Not()] || work.fruitless() {
			continue
		}
		facts := len(solver.Trail())
		if solver.Decide(l.Not()); !solver.Propagate() {
			solver.Backjump(solver.FirstUIP(), true)
			solver.Propagate()
			work.gain()
			continue
		}
		for _, implied := range solver.Trail()[facts:] {
			harmless[implied] = true
		}
		solver.Backtrack(0)
	}
}

func (p *Clauses) refuteNegations(solver *cdcl.Solver, all []Var, candidates []Lit, steps int64) {
	work := p.allow(solver, steps)
	for len(candidates) > 0 && !work.fruitless() {
		l := candidates[0]
		if candidates = candidates[1:]; solver.Value(l) != cdcl.Unassigned {
			continue
		}
		for _, other := range candidates { // so that one model acquits many
			solver.Model()[other.Var()] = other.Negated()
		}
		solver.Visits += int64(len(all))
		switch solver.Extend(all, []Lit{l.Not()}, work.fruitless) {
		case cdcl.Impossible:
			solver.Add(l)
			work.gain()
		case cdcl.Satisfied:
			candidates = slices.DeleteFunc(candidates, func(c Lit) bool { return solver.Model()[c.Var()] == c.Negated() })
		case cdcl.Stopped:
		}
	}
}

func (p *Clauses) propagateUnits() {
	if slices.ContainsFunc(p.List, func(clause []Lit) bool { return len(clause) == 1 }) {
		solver := p.Solver()
		if p.Unsatisfiable = solver.Refuted(); !p.Unsatisfiable {
			p.fix(solver.Trail())
		}
	}
}

// fix takes out the variables of true literals, which must be closed under propagation.
func (p *Clauses) fix(facts []Lit) {
	holds := make([]bool, 2*len(p.Variables))
	for _, l := range facts {
		holds[l], p.Variables[l.Var()].gone = true, true
		p.Fixed = p.Spell(p.Fixed, l)
	}
	for i, clause := range p.List {
		if slices.ContainsFunc(clause, func(l Lit) bool { return holds[l] }) {
			p.List[i] = nil
		} else {
			p.List[i] = slices.DeleteFunc(clause, func(l Lit) bool { return holds[l.Not()] })
		}
	}
	p.sweep()
}

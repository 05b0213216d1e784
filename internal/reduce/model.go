package reduce

import (
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/engine/eager"
)

// findModel leaves a model of the clauses in their solver. If that is hard, it looks for one of a
// copy from which any variable may be eliminated, as a solver's preprocessing does.
func (p *Clauses) findModel(solver *cdcl.Solver, all []Var) cdcl.Outcome {
	const easySteps = 4 * quickSteps // elimination takes about as long on a circuit of 10,000 gates
	if outcome := solver.Extend(all, nil, p.allow(solver, eager.After(easySteps+p.budget(20))).over); outcome != cdcl.Stopped || p.ctx.Err() != nil {
		return outcome
	}
	var hint []Lit
	if smaller := p.forSolver(); smaller.Unsatisfiable {
		return cdcl.Impossible
	} else if len(smaller.Variables) < len(all)-len(all)/4 {
		other := smaller.Solver()
		if outcome := other.Extend(cdcl.AllVars(len(smaller.Variables)), nil, smaller.allow(other, 0).cancelled); outcome != cdcl.Satisfied {
			return outcome
		}
		for v, variable := range smaller.Variables {
			hint = append(hint, variable.Origin.Lit(other.Model()[v]))
		}
	}
	// Simplification is exact only for clauses that have a model, so the hint may fail.
	if outcome := solver.Extend(all, hint, p.allow(solver, 0).cancelled); outcome != cdcl.Impossible || hint == nil {
		return outcome
	}
	return solver.Extend(all, nil, p.allow(solver, 0).cancelled)
}

// forSolver returns smaller clauses that have a model if these have. Their origins are the variables of these.
func (p *Clauses) forSolver() *Clauses {
	smaller := p.clone()
	for v, variable := range p.Variables {
		smaller.Variables[v] = Variable{Hidden: true, Origin: Var(v), gone: variable.gone}
	}
	smaller.settle()
	for _, growth := range growths {
		smaller.shrink(growth)
	}
	return smaller
}

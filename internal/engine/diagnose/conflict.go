package diagnose

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// Conflict is a set of assumptions and constraints that has no model, and has one without any of its members.
type Conflict struct {
	Assumed     []formula.Lit
	Constraints []int // rising
}

// Conflict returns a minimal conflict, or nil if there is a model with the assumptions.
func (t *Theory) Conflict(ctx context.Context, assumed []formula.Lit) (*Conflict, error) {
	// With all constraints in place first, propagation finds a short way from the assumptions to the conflict.
	p := t.load(ctx, true)
	core, refuted := p.refute(slices.Concat(t.selectors(), assumed))
	if !refuted {
		return nil, context.Cause(ctx)
	}
	core = p.minimize(core)
	conflict := &Conflict{Assumed: among(distinct(assumed), core)}
	for _, l := range among(t.selectors(), core) {
		conflict.Constraints = append(conflict.Constraints, int(l.Var())-t.numVars)
	}
	return conflict, context.Cause(ctx)
}

// minimize tries a core without each of its members. Each refutation also drops all that it did not use.
func (p *prover) minimize(core []formula.Lit) (needed []formula.Lit) {
	for len(core) > 0 && !p.stopped() {
		member, rest := core[0], core[1:]
		if smaller, refuted := p.refute(slices.Concat(needed, rest)); refuted {
			core = among(rest, smaller)
		} else {
			needed, core = append(needed, member), rest
		}
	}
	return needed
}

// Repair returns a smallest set of assumptions without which there is a model.
// It reports false if there is no model even without all of them.
//
// This is MaxRes (Narodytska and Bacchus, 2014). Each core costs one assumption, and is
// replaced by literals that all hold if just one of its members fails.
func (t *Theory) Repair(ctx context.Context, assumed []formula.Lit) (drop []formula.Lit, possible bool, err error) {
	p, assumed := t.load(ctx, false), distinct(assumed)
	wanted := slices.Clone(assumed)
	var later []formula.Lit // held back until the others have a model, so that the first cores are disjoint and small
	for !p.stopped() {
		wanted = slices.DeleteFunc(wanted, func(l formula.Lit) bool { return p.Value(l) == cdcl.False }) // each is a core by itself
		core, refuted := p.refute(wanted)
		core = p.trim(core)
		switch {
		case refuted && len(core) == 0:
			return nil, false, context.Cause(ctx)
		case refuted:
			wanted = slices.DeleteFunc(wanted, func(l formula.Lit) bool { return slices.Contains(core, l) })
			later = append(later, p.allButOne(core)...)
		case len(later) > 0:
			wanted, later = append(wanted, later...), nil
		default:
			holds := func(l formula.Lit) bool { return p.Model()[l.Var()] != l.Negated() }
			return slices.DeleteFunc(assumed, holds), true, context.Cause(ctx)
		}
	}
	return nil, false, context.Cause(ctx)
}

// trim refutes a core again for as long as that makes it smaller. Unlike minimize, it never has to find a model.
func (p *prover) trim(core []formula.Lit) []formula.Lit {
	for len(core) > 1 {
		smaller, refuted := p.refute(core)
		if !refuted || len(smaller) == len(core) {
			break
		}
		core = smaller
	}
	return core
}

// allButOne returns a literal for each member of a core but the first. It says that the member holds, or is the first to fail.
func (p *prover) allButOne(core []formula.Lit) (relaxed []formula.Lit) {
	allBefore := core[0]
	for _, member := range core[1:] {
		excused, allSoFar := p.newLiteral(), p.newLiteral()
		p.Add(excused.Not(), member, allBefore)
		p.Add(allSoFar.Not(), member)
		p.Add(allSoFar.Not(), allBefore)
		relaxed, allBefore = append(relaxed, excused), allSoFar
	}
	return relaxed
}

func (p *prover) newLiteral() formula.Lit {
	v := formula.Var(p.NumVars())
	p.Grow(p.NumVars() + 1)
	p.vars = append(p.vars, v)
	return v.Lit(true)
}

// among returns those of some literals that a set has, in their order.
func among(literals, set []formula.Lit) []formula.Lit {
	sorted := slices.Sorted(slices.Values(set))
	return slices.DeleteFunc(slices.Clone(literals), func(l formula.Lit) bool {
		_, found := slices.BinarySearch(sorted, l)
		return !found
	})
}

func distinct(literals []formula.Lit) (firsts []formula.Lit) {
	seen := map[formula.Lit]bool{}
	for _, l := range literals {
		if !seen[l] {
			seen[l], firsts = true, append(firsts, l)
		}
	}
	return firsts
}

package reduce

import (
	"context"
	"slices"
)

// Goal is what clauses are simplified for. All goals keep the answer, and differ in what they give up for it.
type Goal int

// The goals.
const (
	ForSearch   Goal = iota // few clauses, with hidden variables that are defined made optional
	ForDense                // the shape that the encoder gave the clauses
	ForBounds               // few shown variables, with the gates left whole
	ForSupport              // as ForBounds, but with no search for a model
	ForEstimate             // as few shown variables as can be
)

// Reduce simplifies the clauses. The variables that are left keep their order, and
// for a search, bounds or an estimate their samples are a model.
func (p *Clauses) Reduce(ctx context.Context, goal Goal) error {
	const boundsSteps, estimateSteps = 1 << 22, 1 << 25
	p.ctx, p.patience = ctx, quickSteps
	if p.pass(p.completePermutations); goal == ForDense || goal == ForSupport {
		p.settle()
	} else {
		p.pass(func() { p.fixBackbone(p.budget(20)) }, p.mergeEquivalent)
	}
	switch goal {
	case ForSearch:
		p.pass(func() { p.findDefinedHidden(min(p.budget(500), 4*quickSteps)) })
		p.shrink(0)
		p.revealDefined()
	case ForDense:
	case ForBounds, ForSupport:
		p.pass(p.hideGates, func() { p.hideDefined(boundsSteps) }, p.subsume, p.propagateUnits, p.renumber)
	case ForEstimate:
		p.pass(p.hideGates)
		p.shrink(0)
		p.deepen(estimateSteps)
	}
	return context.Cause(ctx)
}

// Resume returns a copy of clauses that were reduced for a search, after about the given
// steps more. They find what is defined however far apart, and eliminate more boldly.
func (p *Clauses) Resume(steps int64) (*Clauses, error) {
	deep := p.clone()
	deep.deepen(steps)
	deep.revealDefined()
	return deep, context.Cause(p.ctx)
}

// growths are how many clauses an elimination may add, in rounds that grow bolder.
var growths = []int{0, 4, 8}

func (p *Clauses) deepen(steps int64) {
	p.patience = max(quickSteps, steps/4)
	p.pass(func() { p.fixBackbone(steps / 4) }, p.mergeEquivalent, p.hideGates,
		func() { p.hideDefined(steps / 2) }, func() { p.findDefinedHidden(steps / 4) })
	for _, growth := range growths {
		p.shrink(growth)
	}
}

// pass takes some steps, unless there is no more point.
func (p *Clauses) pass(steps ...func()) {
	for _, step := range steps {
		if !p.Unsatisfiable && p.ctx.Err() == nil {
			step()
			p.Unsatisfiable = p.Unsatisfiable || slices.ContainsFunc(p.List, func(clause []Lit) bool { return len(clause) == 0 })
		}
	}
}

// shrink makes the clauses smaller while that pays. An elimination may add growth of them.
func (p *Clauses) shrink(growth int) {
	const maxRounds = 8
	for round := range maxRounds {
		before := p.Size()
		if round > 0 {
			p.pass(func() { p.fixBackbone(0) }, p.mergeEquivalent)
		}
		if p.pass(p.subsume, p.vivify, func() { p.eliminate(growth) }, p.renumber); p.Size() >= before-before/20 {
			break
		}
	}
	p.pass(p.propagateUnits, p.subsume, p.propagateUnits, p.renumber)
}

// revealDefined makes optional the hidden variables that are defined. They tell no more
// models apart, and the search may then branch on them.
func (p *Clauses) revealDefined() {
	for v := range p.Variables {
		variable := &p.Variables[v]
		variable.Hidden, variable.defined = variable.Hidden && !variable.defined, false
	}
}

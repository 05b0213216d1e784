// Package simplify shrinks a counting problem without changing its answer.
package simplify

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

type (
	// Lit is a literal.
	Lit = formula.Lit
	// Var is a variable.
	Var = formula.Var
)

// Meaning is what a variable means for the answer.
type Meaning struct {
	Hidden bool  // models that differ only in hidden variables are one
	Speaks []Lit // the user's literals that a word has when the variable is true
}

// Silent reports whether a variable is neither hidden nor speaks: it tells models apart,
// but its value does not matter to them. Every variable of a plain count is.
func (m Meaning) Silent() bool { return !m.Hidden && len(m.Speaks) == 0 }

// Variable is a meaning, with what simplification knows.
type Variable struct {
	Meaning
	Origin Var  // its number before simplification
	Sample bool // its value in one model

	gone    bool
	defined bool // by the variables that are not hidden, so it may be hidden or silent
}

// Problem is a set of clauses whose models are to be counted.
type Problem struct {
	Variables     []Variable
	Clauses       [][]Lit // sorted, with no variable twice; nil while a pass has removed one
	Spoken        []Lit   // the user's literals that every word has
	Unsatisfiable bool

	// Spend, if set, is told every few milliseconds of the steps since its last call. It may block.
	Spend func(steps int64)

	ctx      context.Context
	steps    int64 // that Spend has not been told of
	patience int64 // the steps that a pass may go on without a gain
}

// Add adds a copy of a clause.
func (p *Problem) Add(clause ...Lit) {
	if clause, ok := normal.Clause(slices.Clone(clause)); ok {
		p.Unsatisfiable = p.Unsatisfiable || len(clause) == 0
		p.Clauses = append(p.Clauses, clause)
	}
}

// Say appends the user's literals that go with l.
func (p *Problem) Say(spoken []Lit, l Lit) []Lit {
	for _, said := range p.Variables[l.Var()].Speaks {
		spoken = append(spoken, said^l&1)
	}
	return spoken
}

// Size returns the number of literals in all clauses.
func (p *Problem) Size() (literals int64) {
	for _, clause := range p.Clauses {
		literals += int64(len(clause))
	}
	return literals
}

func (p *Problem) sweep() {
	p.Clauses = slices.DeleteFunc(p.Clauses, func(clause []Lit) bool { return clause == nil })
}

// Settle takes out the variables that propagation fixes or that copy another. Unlike
// Simplify, it needs no model and keeps the shape that an encoder gave the clauses.
func (p *Problem) Settle(ctx context.Context) error {
	p.ctx = ctx
	p.pass(p.propagateUnits, p.mergeEquivalent, p.dropRepeatedBinaries, p.renumber)
	return context.Cause(ctx)
}

// Tidy completes permutations, and settles the problem.
func (p *Problem) Tidy(ctx context.Context) error {
	p.completePermutations()
	return p.Settle(ctx)
}

// Simplify finds one model, and then runs its passes while they pay. The
// variables that are left keep their order.
func (p *Problem) Simplify(ctx context.Context) error {
	p.start(ctx)
	p.pass(func() { p.findDefinedHidden(min(p.budget(500), 4*quickSteps)) })
	p.reduce(0)
	return p.finish()
}

// Deepened returns a copy of a simplified problem, after about the given steps
// more. They find what is defined however far apart, and eliminate more boldly.
func (p *Problem) Deepened(steps int64) (*Problem, error) {
	deep := *p
	deep.Variables, deep.Clauses, deep.Spoken = slices.Clone(p.Variables), slices.Clone(p.Clauses), slices.Clip(p.Spoken)
	for i, clause := range p.Clauses {
		deep.Clauses[i] = slices.Clone(clause)
	}
	deep.deepen(steps)
	return &deep, deep.finish()
}

// Narrow is Simplify for estimates: it hides all variables that it can without
// changing the count, so that few are left to tell models apart.
func (p *Problem) Narrow(ctx context.Context, steps int64) error {
	p.start(ctx)
	p.pass(p.hideGates)
	p.reduce(0)
	p.deepen(steps)
	return context.Cause(ctx)
}

// HideDefined is Simplify for bounds: it hides as Narrow does, but leaves the gates whole.
func (p *Problem) HideDefined(ctx context.Context, steps int64) error {
	p.start(ctx)
	p.pass(p.hideGates, func() { p.hideDefined(steps) }, p.subsume, p.propagateUnits, p.renumber)
	return context.Cause(ctx)
}

func (p *Problem) start(ctx context.Context) {
	p.ctx, p.patience = ctx, quickSteps
	p.pass(p.completePermutations, func() { p.fixBackbone(p.budget(20)) }, p.mergeEquivalent)
}

func (p *Problem) deepen(steps int64) {
	p.patience = max(quickSteps, steps/4)
	p.pass(func() { p.fixBackbone(steps / 4) }, p.mergeEquivalent, p.hideGates,
		func() { p.hideDefined(steps / 2) }, func() { p.findDefinedHidden(steps / 4) })
	for _, growth := range []int{0, 4, 8} {
		p.reduce(growth)
	}
}

// pass takes some steps, unless there is no more point.
func (p *Problem) pass(steps ...func()) {
	for _, step := range steps {
		if !p.Unsatisfiable && p.ctx.Err() == nil {
			step()
		}
	}
}

// reduce shrinks the clauses while that pays. An elimination may add growth of them.
func (p *Problem) reduce(growth int) {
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

// finish makes silent the hidden variables that are defined. They tell no more
// models apart, and the search may then branch on them.
func (p *Problem) finish() error {
	for v := range p.Variables {
		variable := &p.Variables[v]
		variable.Hidden, variable.defined = variable.Hidden && !variable.defined, false
	}
	return context.Cause(p.ctx)
}

func (p *Problem) renumber() {
	numbers := make([]Var, len(p.Variables))
	kept := p.Variables[:0]
	for v, variable := range p.Variables {
		if !variable.gone {
			numbers[v], kept = Var(len(kept)), append(kept, variable)
		}
	}
	p.Variables = kept
	for _, clause := range p.Clauses {
		for i, l := range clause {
			clause[i] = numbers[l.Var()].Lit(!l.Negated())
		}
	}
}

// occurrences lists the clauses of each literal, among those of at least the given length.
func (p *Problem) occurrences(minLength int) [][]int32 {
	flat := lists.Build(2*len(p.Variables), func(add func(l, clause int32)) {
		for i, clause := range p.Clauses {
			for _, l := range clause {
				if len(clause) >= minLength {
					add(int32(l), int32(i))
				}
			}
		}
	})
	occurrences := make([][]int32, flat.Len())
	for l := range occurrences {
		occurrences[l] = flat.Of(int32(l))
	}
	return occurrences
}

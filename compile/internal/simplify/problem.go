// Package simplify shrinks a counting problem without changing its answer.
package simplify

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

type (
	// Lit is a literal.
	Lit = formula.Lit
	// Var is a variable.
	Var = formula.Var
)

// Variable says what a variable means for the answer.
//
// A variable that is neither hidden nor speaks is silent: it tells models
// apart, but its value does not matter to them. Every variable of a plain count is.
type Variable struct {
	Hidden bool  // models that differ only in hidden variables are one
	Speaks []Lit // the user's literals that a word has when the variable is true
	Origin Var   // its number before simplification
	Sample bool  // its value in one model
	gone   bool
}

// Problem is a set of clauses whose models are to be counted.
type Problem struct {
	Variables     []Variable
	Clauses       [][]Lit // sorted, with no variable twice; nil while a pass has removed one
	Spoken        []Lit   // the user's literals that every word has
	Unsatisfiable bool

	// Spend, if set, is told every few milliseconds of the steps since its last call. It may block.
	Spend func(steps int64)

	ctx   context.Context
	steps int64 // that Spend has not been told of
}

// spend accounts for some steps, and reports whether the caller has given up.
func (p *Problem) spend(steps int64) (cancelled bool) {
	const batch = 1 << 14
	if p.steps += steps; p.steps >= batch && p.Spend != nil {
		p.Spend(p.steps)
		p.steps = 0
	}
	return p.ctx.Err() != nil
}

// meter returns a function that spends what a solver did since the last call.
func (p *Problem) meter(solver *cdcl.Solver) (cancelled func() bool) {
	last := solver.Visits - 4*p.size() // for setting it up
	return func() bool {
		steps := solver.Visits - last
		last = solver.Visits
		return p.spend(steps)
	}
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

func (p *Problem) size() (literals int64) {
	for _, clause := range p.Clauses {
		literals += int64(len(clause))
	}
	return literals
}

// budget returns how many steps a pass may take.
func (p *Problem) budget(perLiteral int64) int64 { return perLiteral * (p.size() + 2000) }

func (p *Problem) sweep() {
	p.Clauses = slices.DeleteFunc(p.Clauses, func(clause []Lit) bool { return clause == nil })
}

// Simplify finds one model, and then runs its passes while they pay. The
// variables that are left keep their order.
func (p *Problem) Simplify(ctx context.Context) error {
	const maxRounds = 8
	p.ctx = ctx
	p.completePermutations()
	for round := 0; round < maxRounds && !p.Unsatisfiable; round++ {
		before := p.size()
		if p.fixBackbone(round == 0); p.Unsatisfiable || ctx.Err() != nil {
			break
		}
		p.mergeEquivalent()
		if round == 0 {
			p.revealDefined()
		}
		p.subsume()
		p.vivify()
		p.eliminate()
		if p.renumber(); p.size() >= before-before/20 {
			break
		}
	}
	if !p.Unsatisfiable && ctx.Err() == nil {
		p.propagateUnits()
		p.subsume()
		p.propagateUnits()
		p.renumber()
	}
	return context.Cause(ctx)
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

package reduce

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// Clauses is a problem in the form that simplification changes and the searches take.
type Clauses struct {
	Variables     []Variable
	List          [][]Lit // sorted, with no variable twice; nil while a pass has removed one
	Fixed         []Lit   // the user's literals that every word has
	Unsatisfiable bool

	// Spend, if set, is told every few milliseconds of the work since its last call. It may block.
	Spend func(race.Cost)

	ctx      context.Context
	untold   race.Cost // the work that Spend has not been told of
	patience int64     // the steps that a pass may go on without a gain
}

// Add adds a copy of a clause.
func (p *Clauses) Add(clause ...Lit) { p.take(slices.Clone(clause)) }

func (p *Clauses) take(clause []Lit) {
	if clause, ok := normal.Clause(clause); ok {
		p.Unsatisfiable = p.Unsatisfiable || len(clause) == 0
		p.List = append(p.List, clause)
	}
}

// Spell appends the user's literals that go with l.
func (p *Clauses) Spell(fixed []Lit, l Lit) []Lit {
	for _, literal := range p.Variables[l.Var()].Literals {
		fixed = append(fixed, literal^l&1)
	}
	return fixed
}

// Size returns the number of literals in all clauses.
func (p *Clauses) Size() (literals int64) {
	for _, clause := range p.List {
		literals += int64(len(clause))
	}
	return literals
}

func (p *Clauses) sweep() {
	p.List = slices.DeleteFunc(p.List, func(clause []Lit) bool { return clause == nil })
}

func (p *Clauses) clone() *Clauses {
	c, literals := *p, slices.Concat(p.List...)
	c.Variables, c.List, c.Fixed = slices.Clone(p.Variables), make([][]Lit, len(p.List)), slices.Clip(p.Fixed)
	for i, clause := range p.List {
		c.List[i], literals = literals[:len(clause):len(clause)], literals[len(clause):]
	}
	return &c
}

func (p *Clauses) renumber() {
	numbers := make([]Var, len(p.Variables))
	kept := p.Variables[:0]
	for v, variable := range p.Variables {
		if !variable.gone {
			numbers[v], kept = Var(len(kept)), append(kept, variable)
		}
	}
	p.Variables = kept
	for _, clause := range p.List {
		for i, l := range clause {
			clause[i] = numbers[l.Var()].Lit(!l.Negated())
		}
	}
}

// occurrences lists the clauses of each literal, among those of at least the given length.
func (p *Clauses) occurrences(minLength int) [][]int32 {
	flat := lists.Build(2*len(p.Variables), func(add func(l, clause int32)) {
		for i, clause := range p.List {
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

// Package reduce makes a smaller problem of a formula, once for all engines.
//
// The stage goes in levels, and each runs only when something first asks for it:
//
//	New              puts in assumptions, eliminates parities and finds the independent parts
//	Part.Problem     takes constants and copies of variables out of a part's clauses
//	Problem.Structure  recovers its gates, groups and parities, for tables and diagrams
//	Problem.Clauses  encodes it for the searches
//	Clauses.Reduce   simplifies the clauses, and Clauses.Resume goes on with more effort
//
// A question reaches the steps only as what it needs of each [Variable]. This table
// says which step is sound for which variable, and so for which question:
//
//	                               required   optional            hidden
//	fix a constant, merge a copy   yes        yes                 yes
//	subsume, vivify, add clauses   yes        yes                 yes
//	eliminate it with a parity     no         if no hidden        yes
//	eliminate it by resolution     no         if it is defined    yes
//	drop it as an unread gate      no         if it is defined    if it has some value
//	hide it                        no         if it is defined    -
//
//	a plain count                  none       all shown ones      all others
//	a weight, a support's grammar  unequal    equal weights       all others
//	a grammar of all variables     all shown  none                all others
//
// A definition of a shown variable never reads a hidden one. So the values that are left
// decide all that was removed, and package support restores them from the [Reduction].
package reduce

import (
	"context"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

type (
	// Lit is a literal.
	Lit = formula.Lit
	// Var is a variable.
	Var = formula.Var
	// Ref is a subformula.
	Ref = formula.Ref
)

// Question is what an answer needs of a formula.
type Question struct {
	Assume       []Lit
	Indifferent  func(Var) bool // if set, whether both literals of the variable have the same value
	MayOmit      func(Var) bool // if set, the variables that a grammar over a support need not spell
	KeepParities bool           // for an engine that the user has forced
}

func (q Question) isIndifferent(v Var) bool { return q.Indifferent != nil && q.Indifferent(v) }

func (q Question) isOptional(v Var) bool {
	return q.isIndifferent(v) || q.MayOmit != nil && q.MayOmit(v)
}

// Reduction is a formula as a product: of one word, and of parts that share no variable.
type Reduction struct {
	*formula.Formula         // folded and flat, without the assumed variables and the pivots
	Fixed            []Lit   // the word has these literals
	Free             []Var   // and any values of these variables
	Pivots           []Pivot // the record of the parities, each of which may read later pivots
	Parts            []*Part

	ctx       context.Context
	question  Question
	extractor *rewrite.Extractor
}

// New reduces a formula. If the context ends, later levels are left out.
func New(ctx context.Context, f *formula.Formula, q Question) (*Reduction, error) {
	r := &Reduction{ctx: ctx, question: q}
	values, possible, err := Assumed(f.Vars(), q.Assume)
	if err != nil {
		return nil, err
	} else if !possible {
		f = f.WithRoot(formula.False)
	}
	if r.Formula = rewrite.Flatten(rewrite.Fold(f, values), rewrite.Merging{Parities: true}); !q.KeepParities {
		r.Formula, r.Pivots = eliminateParities(ctx, r.Formula, q.isOptional)
	}
	omitted := map[Var]bool{}
	for _, p := range r.Pivots {
		values[p.Var], omitted[p.Var] = true, !q.isIndifferent(p.Var) // either value would do
	}
	groups, unused := rewrite.Groups(r.Formula)
	for _, v := range unused {
		switch value, fixed := values[v]; {
		case !f.Vars().IsShown(v) || omitted[v]:
		case fixed:
			r.Fixed = append(r.Fixed, v.Lit(value))
		default:
			r.Free = append(r.Free, v)
		}
	}
	// A small part without a model spares the large ones.
	slices.SortStableFunc(groups, func(a, b []Ref) int { return len(a) - len(b) })
	for _, group := range groups {
		r.Parts = append(r.Parts, &Part{Conjuncts: group, of: r})
	}
	r.extractor = rewrite.NewExtractor(r.Formula)
	return r, nil
}

// Assumed returns the values that some literals give their variables, and false if they contradict each other.
func Assumed(vars *formula.Vars, literals []Lit) (values map[Var]bool, possible bool, err error) {
	values, possible = map[Var]bool{}, true
	for _, l := range literals {
		if int(l.Var()) >= vars.Len() {
			return nil, false, fmt.Errorf("the assumption %d is no literal of the formula", l.DIMACS())
		}
		if value, known := values[l.Var()]; known && value == l.Negated() {
			possible = false
		}
		values[l.Var()] = !l.Negated()
	}
	return values, possible, nil
}

// Part is conjuncts of a reduction that share no variable with the others. It is not safe for concurrent use.
type Part struct {
	Conjuncts []Ref

	of      *Reduction
	formula *rewrite.Part
	problem *Problem
}

// Join returns some parts as one.
func Join(parts []*Part) *Part {
	if len(parts) == 1 {
		return parts[0]
	}
	joined := &Part{of: parts[0].of}
	for _, p := range parts {
		joined.Conjuncts = append(joined.Conjuncts, p.Conjuncts...)
	}
	return joined
}

// Formula returns the part as it was written.
func (p *Part) Formula() rewrite.Part {
	if p.formula == nil {
		p.formula = new(p.of.extractor.Extract(p.Conjuncts))
	}
	return *p.formula
}

// Problem returns the part without constants and copies of variables.
func (p *Part) Problem() *Problem {
	if p.problem == nil {
		if p.problem = NewProblem(p.Formula(), p.of.question); !p.problem.IsTiny() {
			p.problem = p.problem.Settled(p.of.ctx)
		}
	}
	return p.problem
}

// Release frees what has been worked out for the part.
func (p *Part) Release() { p.formula, p.problem = nil, nil }

// Whole returns all parts and the free variables as one problem. Its fixed word includes the reduction's.
func (r *Reduction) Whole() *Problem {
	p := NewProblem(rewrite.Part{Formula: r.Formula, Outer: cdcl.AllVars(r.Vars().Len())}, r.question)
	for _, l := range r.Fixed {
		p.Variables[l.Var()] = Variable{Hidden: true}
	}
	for _, pivot := range r.Pivots {
		p.Variables[pivot.Var] = Variable{Hidden: true}
	}
	gone := func(l Lit) bool { return p.Variables[l.Var()].Hidden }
	p.Fixed = append(slices.DeleteFunc(p.Fixed, gone), r.Fixed...)
	return p
}

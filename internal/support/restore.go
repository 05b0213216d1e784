package support

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Restorer extends the words of a grammar to their models.
type Restorer struct {
	*Grammar
	ctx    context.Context
	values []bool
	model  []formula.Lit

	fixed    []formula.Lit
	parities []parity     // each after the pivots that it reads
	solver   *cdcl.Solver // nil if the parities leave nothing open
	given    []formula.Var
	open     []formula.Var // the solver's other variables
	assumed  []formula.Lit
}

type parity struct {
	pivot  formula.Var
	others []formula.Var
	odd    bool
}

// ErrNoModel reports a word that the formula rules out. Only a forged file or a fault of cfsat has one.
var ErrNoModel = errors.New("a word of the grammar does not fit the definitions of the other variables")

// Restorer reads the record of a reduction that keeps the support. Pivots follow from
// their parities. A solver finds the rest, mostly by propagation through gates.
func (g *Grammar) Restorer(ctx context.Context) (*Restorer, error) {
	s := &Restorer{Grammar: g, ctx: ctx, values: make([]bool, g.padded.Vars().Len())}
	known := make([]bool, len(s.values))
	isOpen := func(v formula.Var) bool { return !known[v] }
	for v := range known {
		known[v] = g.tells(formula.Var(v))
	}
	if !slices.ContainsFunc(g.unspelled, isOpen) {
		return s, nil
	}
	r, err := reduce.New(ctx, g.formula, reduce.Question{Assume: g.assumed, MayOmit: isOpen})
	if err != nil {
		return nil, err
	}
	told := slices.Clone(known)
	for _, pivot := range slices.Backward(r.Pivots) {
		if known[pivot.Var] = true; r.Vars().IsShown(pivot.Var) {
			others, odd := pivot.Definition()
			s.parities = append(s.parities, parity{pivot.Var, others, odd})
		}
	}
	for _, l := range r.Fixed {
		known[l.Var()] = true
	}
	if s.fixed = r.Fixed; !slices.ContainsFunc(g.unspelled, isOpen) {
		return s, nil
	}
	clauses, err := cnf.Convert(ctx, r.Formula, cnf.Options{Method: cnf.Tseitin, NoSimplify: true, MaxClauses: math.MaxInt32})
	if err != nil {
		return nil, err
	}
	s.solver = cdcl.New(clauses.NumVars())
	for i := range clauses.Len() {
		s.solver.Add(clauses.Clause(i)...)
	}
	for v := range formula.Var(clauses.NumVars()) {
		if int(v) < len(told) && told[v] {
			s.given = append(s.given, v)
		} else {
			s.open = append(s.open, v)
		}
	}
	return s, nil
}

// Restore returns the model of a padded word, which it leaves as it is. The next call overwrites the model.
func (s *Restorer) Restore(word []formula.Lit) ([]formula.Lit, error) {
	if s.IsWhole() {
		return word, nil
	}
	for _, l := range word {
		s.values[l.Var()] = !l.Negated()
	}
	for _, n := range s.Numberings {
		n.Restore(s.values)
	}
	if err := s.solve(); err != nil {
		return nil, err
	}
	for _, l := range s.fixed {
		s.values[l.Var()] = !l.Negated()
	}
	for _, p := range s.parities {
		value := p.odd
		for _, v := range p.others {
			value = value != s.values[v]
		}
		s.values[p.pivot] = value
	}
	s.model = s.model[:0]
	for _, l := range word {
		s.model = append(s.model, l.Var().Lit(s.values[l.Var()]))
	}
	return s.model, nil
}

func (s *Restorer) solve() error {
	if s.solver == nil {
		return nil
	}
	s.assumed = s.assumed[:0]
	for _, v := range s.given {
		s.assumed = append(s.assumed, v.Lit(s.values[v]))
	}
	if s.solver.Extend(s.open, s.assumed, func() bool { return s.ctx.Err() != nil }) != cdcl.Satisfied {
		return cmp.Or(context.Cause(s.ctx), ErrNoModel)
	}
	for _, v := range s.open {
		if int(v) < len(s.values) {
			s.values[v] = s.solver.Model()[v]
		}
	}
	return nil
}

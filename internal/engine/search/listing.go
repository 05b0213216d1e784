package search

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// With a handful of models, components are no help, and the search proves again
// in every branch that there are no more. A solver that excludes each model that it
// finds is free to restart, and scans nothing. It gets a share of a long search
// that has met few models.

const (
	fewModels    = 1 << 10 // up to these, listing gets as much work as the search
	mostModels   = 1 << 14
	mostListed   = 1 << 23 // literals
	firstListing = 1 << 22
)

// listing is the models of a problem that have been found so far.
type listing struct {
	*reduce.Clauses
	solver *cdcl.Solver // nil once there are too many
	shown  []Var
	others lists.Lists[Lit] // the clause that excludes each
}

func newListing(p *reduce.Clauses) *listing {
	l := &listing{Clauses: p}
	for v, variable := range p.Variables {
		if !variable.Hidden {
			l.shown = append(l.shown, Var(v))
		}
	}
	if !l.plainlyMany() {
		l.solver = p.Solver()
	}
	return l
}

// plainlyMany reports whether enough shown variables of the sample can change freely.
func (l *listing) plainlyMany() bool {
	holds := func(m Lit) bool { return l.Variables[m.Var()].Sample != m.Negated() }
	free := make([]bool, len(l.Variables))
	for _, v := range l.shown {
		free[v] = true
	}
	for _, clause := range l.List {
		if !slices.ContainsFunc(clause, func(m Lit) bool { return holds(m) && !free[m.Var()] }) {
			free[clause[slices.IndexFunc(clause, holds)].Var()] = false
		}
	}
	models := 1
	for _, v := range l.shown {
		if free[v] && models <= mostModels {
			models *= 2
		}
	}
	return models > mostModels
}

// advance lists for a share of the search's steps, and reports whether it has all models.
func (l *listing) advance(steps int64, work *workMeter) (complete bool, err error) {
	s, all := l.solver, cdcl.AllVars(len(l.Variables))
	if s == nil {
		return false, nil
	}
	begun, told := s.Visits, s.Cost()
	stop := func() bool {
		if cost := s.Cost() - told; cost > pollEvery*scanCost && err == nil {
			err, told = work.spend(cost), told+cost
		}
		return err != nil || s.Visits-begun > steps || l.others.Len() > fewModels && s.Visits-begun > steps/4
	}
	var other []Lit
	for !stop() {
		if outcome := s.Extend(all, nil, stop); outcome != cdcl.Satisfied {
			return outcome == cdcl.Impossible && err == nil, err
		}
		other = other[:0]
		for _, v := range l.shown {
			other = append(other, v.Lit(!s.Model()[v]))
		}
		if l.others.Append(other...); l.others.Len() > mostModels || len(l.others.Items()) > mostListed {
			*l = listing{Clauses: l.Clauses}
			break
		}
		s.Add(other...)
	}
	return false, err
}

// valueOfListing returns the value of a problem whose listing is complete.
func valueOfListing[V any](l *listing, a algebra.Algebra[V]) V {
	sum := a.Zero()
	var word []Lit
	for i := range int32(l.others.Len()) {
		word = word[:0]
		for _, m := range l.others.Of(i) {
			word = l.Spell(word, m.Not())
		}
		sum = a.Add(sum, a.Word(word, nil))
	}
	return a.Mul(a.Word(l.Fixed, nil), sum)
}

// list gives the listing its turn, and ends the search if that is enough.
func (w *worker[V]) list(steps int64) {
	if w.listing == nil {
		w.listing = newListing(w.planner.problem)
	}
	switch complete, err := w.listing.advance(steps, w.workMeter); {
	case err != nil:
		w.end(w.algebra.Zero(), err)
	case complete:
		w.end(valueOfListing(w.listing, w.algebra), nil)
	}
}

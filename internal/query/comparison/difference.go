package comparison

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Difference is the models that a new version has lost, gained and kept. Its verdicts are those of Thüm, Batory and Kästner (2009).
type Difference struct {
	OnlyOld  string `json:"only_old"`
	OnlyNew  string `json:"only_new"`
	Both     string `json:"both"`
	Verdict  string `json:"verdict"`
	Examples struct {
		OnlyOld *example `json:"only_old,omitempty"`
		OnlyNew *example `json:"only_new,omitempty"`
	} `json:"examples"`
}

// sides is two versions as lists of conjuncts of one formula.
type sides struct {
	merger
	q    query.Question
	vars *formula.Vars // the question's, and then a copy of each hidden one for the new version
}

func (p *Pair) difference(ctx context.Context, q query.Question) (d Difference, err error) {
	s, total := &sides{q: q}, q.Vars().Len()
	s.q.Compiling.Assume = nil // they are among the conjuncts
	copies := make([]formula.Var, total)
	for v := range copies {
		if copies[v] = formula.Var(v); !q.Vars().IsShown(formula.Var(v)) {
			copies[v], total = formula.Var(total), total+1
		}
	}
	if s.vars = formula.Numbered(total); total > len(copies) {
		s.vars = s.vars.Project(q.Vars().Shown()...)
	}
	older, err := s.conjunctsOf(p.older, q, func(v formula.Var) formula.Var { return v })
	if err != nil {
		return d, err
	}
	newer, err := s.conjunctsOf(p.newer, q, func(v formula.Var) formula.Var { return copies[v] })
	if err != nil {
		return d, err
	}
	both, err := s.count(ctx, slices.Concat(older, without(newer, older)))
	if err != nil {
		return d, err
	}
	if d.OnlyOld, d.Examples.OnlyOld, err = s.only(ctx, older, newer, both); err != nil {
		return d, err
	}
	if d.OnlyNew, d.Examples.OnlyNew, err = s.only(ctx, newer, older, both); err != nil {
		return d, err
	}
	d.Both, d.Verdict = both.String(), verdict(d.Examples.OnlyOld != nil, d.Examples.OnlyNew != nil)
	return d, nil
}

func verdict(lost, gained bool) string {
	switch {
	case lost && gained:
		return "changed"
	case lost:
		return "specialization"
	case gained:
		return "generalization"
	}
	return "same"
}

// conjunctsOf returns those of a version, of the assumptions, and that the variables which it lacks are false.
func (s *sides) conjunctsOf(v version, q query.Question, rename func(formula.Var) formula.Var) ([]formula.Ref, error) {
	if err := v.requireKept(q); err != nil {
		return nil, err
	}
	whole, err := v.Ask(query.Request{})
	if err != nil {
		return nil, err
	}
	f, err := whole.Weightless().Formula()
	if err != nil {
		return nil, err
	}
	conjuncts := s.addConjuncts(f, func(own formula.Var) formula.Var { return rename(v.joint[own]) })
	for _, lacking := range v.lacking(q.Vars().Len()) {
		conjuncts = append(conjuncts, rename(lacking).Ref().Not())
	}
	for _, l := range q.Assumed() {
		conjuncts = append(conjuncts, rename(l.Var()).Ref().NotIf(l.Negated()))
	}
	return conjuncts, nil
}

func (s *sides) formula(conjuncts []formula.Ref) *formula.Formula {
	return s.Build(s.vars, s.And(conjuncts...))
}

func (s *sides) count(ctx context.Context, conjuncts []formula.Ref) (*big.Int, error) {
	n, err := plan.Evaluate(ctx, s.formula(conjuncts), algebra.Count{}, s.q.Compiling)
	if err != nil {
		return nil, s.q.Explain(err)
	}
	return n.Big(), nil
}

// only counts the models that one side has and the other lacks, and finds one if there are any.
// It subtracts, since a negated list of constraints is far harder to count than the list.
func (s *sides) only(ctx context.Context, one, other []formula.Ref, both *big.Int) (string, *example, error) {
	further := without(other, one)
	if len(further) == 0 {
		return "0", nil, nil
	}
	n, err := s.count(ctx, one)
	if err != nil || n.Cmp(both) == 0 {
		return "0", nil, err
	}
	if s.vars.Projected() { // a grammar has no hidden variables, so it can be negated
		g, err := plan.Grammar(ctx, s.formula(other), s.q.Compiling)
		if err != nil {
			return "", nil, s.q.Explain(err)
		}
		further = s.addConjuncts((*grammar.Grammar)(g).Formula(), func(v formula.Var) formula.Var { return v })
	}
	found, err := findExample(ctx, s.formula(append(slices.Clip(one), s.And(further...).Not())), s.q.Vars())
	return new(big.Int).Sub(n, both).String(), found, err
}

func without(conjuncts, others []formula.Ref) []formula.Ref {
	sorted := slices.Sorted(slices.Values(others))
	return slices.DeleteFunc(slices.Clone(conjuncts), func(r formula.Ref) bool {
		_, found := slices.BinarySearch(sorted, r)
		return found
	})
}

// Write prints JSON, or a line for each figure and example.
func (d Difference) Write(_ context.Context, w io.Writer, form render.Form) error {
	if form == render.JSON {
		return render.WriteJSON(w, d)
	}
	text := fmt.Sprintf("verdict: %s\nlost:    %s\ngained:  %s\nkept:    %s\n", d.Verdict, d.OnlyOld, d.OnlyNew, d.Both)
	if d.Examples.OnlyOld != nil {
		text += fmt.Sprintln("a lost model:  ", d.Examples.OnlyOld)
	}
	if d.Examples.OnlyNew != nil {
		text += fmt.Sprintln("a gained model:", d.Examples.OnlyNew)
	}
	_, err := io.WriteString(w, text)
	return err
}

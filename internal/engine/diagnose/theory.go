// Package diagnose asks a solver about a list of constraints: which of them conflict,
// which assumptions to give up, what they fix, and which of them the others imply.
package diagnose

import (
	"context"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// Theory is constraints, each turned into one clause, against a background that always holds.
// The background also defines the helper variables that stand for parts of constraints.
type Theory struct {
	numVars                 int
	background, constraints lists.Lists[formula.Lit]
}

// New returns the theory of some parts of a formula.
func New(ctx context.Context, f *formula.Formula, background, constraints []formula.Ref) (*Theory, error) {
	t := &Theory{numVars: f.Vars().Len()}
	b := rewrite.Extend(f)
	always, helpers := append([]formula.Ref{}, background...), map[formula.Ref]formula.Lit{}
	literal := func(r formula.Ref) formula.Lit {
		if r.IsLit() {
			return r.Lit()
		}
		if _, known := helpers[r]; !known {
			helpers[r] = formula.Var(t.numVars).Lit(true)
			always, t.numVars = append(always, b.Iff(helpers[r].Ref(), r)), t.numVars+1
		}
		return helpers[r]
	}
	var clause []formula.Lit
	for _, r := range constraints {
		if clause = clause[:0]; r.IsLit() || r.Negated() || f.Op(r) != formula.Or {
			clause = append(clause, literal(r))
		} else {
			for _, operand := range f.Operands(r) {
				clause = append(clause, literal(operand))
			}
		}
		t.constraints.Append(clause...)
	}
	clauses, err := cnf.Convert(ctx, b.Build(formula.Numbered(t.numVars), b.And(always...)), cnf.Options{})
	if err != nil {
		return nil, err
	}
	for i := range clauses.Len() {
		t.background.Append(clauses.Clause(i)...)
	}
	t.numVars = clauses.NumVars()
	return t, nil
}

// selector returns the literal that switches a constraint on.
func (t *Theory) selector(constraint int) formula.Lit {
	return formula.Var(t.numVars + constraint).Lit(true)
}

func (t *Theory) selectors() []formula.Lit {
	all := make([]formula.Lit, t.constraints.Len())
	for i := range all {
		all[i] = t.selector(i)
	}
	return all
}

// prover is a solver that holds a theory's clauses. Once its context has ended, its answers mean nothing.
type prover struct {
	*cdcl.Solver
	ctx     context.Context
	clauses lists.Lists[formula.Lit]
	vars    []formula.Var // to decide, which selectors are not
}

// load returns a prover in which each constraint holds: always, or only under its selector.
func (t *Theory) load(ctx context.Context, selectable bool) *prover {
	p := &prover{Solver: cdcl.New(t.numVars), ctx: ctx, vars: cdcl.AllVars(t.numVars)}
	if selectable {
		p.Grow(t.numVars + t.constraints.Len())
	}
	for i := range int32(t.background.Len()) {
		p.add(t.background.Of(i)...)
	}
	var clause []formula.Lit
	for i := range t.constraints.Len() {
		if clause = append(clause[:0], t.constraints.Of(int32(i))...); selectable {
			clause = append(clause, t.selector(i).Not())
		}
		p.add(clause...)
	}
	return p
}

func (p *prover) add(clause ...formula.Lit) {
	p.clauses.Append(clause...)
	p.Add(clause...)
}

func (p *prover) stopped() bool { return p.ctx.Err() != nil }

// refute returns some assumptions that no model has together, or else leaves a model in Model.
func (p *prover) refute(assumptions []formula.Lit) (core []formula.Lit, refuted bool) {
	outcome, core := p.Blame(p.vars, assumptions, p.stopped)
	return core, outcome == cdcl.Impossible
}

// Package proof counts with a proof, and knows what the checkers of proofs can read.
package proof

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/cpog"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/parser"
)

// Provable is a count that a checker can verify against the input's own file.
type Provable struct {
	question query.Question
	formula  *formula.Formula
	clauses  [][]formula.Lit
}

func unprovable(format string, args ...any) error {
	return &query.FieldError{Field: "proof", Cause: fmt.Sprintf(format, args...)}
}

const throughCNF = "convert with cfsat cnf --preserve count, and count the result with --no-project --proof"

// Of accepts a question whose input is one file of DIMACS clauses, asked as it is.
func Of(q query.Question) (Provable, error) {
	in, r := q.Input, q.Request
	switch {
	case in.Stored != nil:
		return Provable{}, unprovable("%s is a stored grammar, which has no clauses to check it against; give the DIMACS file", in.Name)
	case len(in.Files) > 1:
		return Provable{}, unprovable("a proof is about one DIMACS file, and here are %d; %s", len(in.Files), throughCNF)
	case in.Doc.Format != parser.DIMACS:
		return Provable{}, unprovable("a proof is about DIMACS clauses, and %s is %s; %s", in.Name, in.Doc.Format, throughCNF)
	case len(q.Assumed()) > 0:
		return Provable{}, unprovable("a proof is about the file's clauses, and cannot have assumptions; add them to the file as unit clauses")
	case r.Weights != nil:
		return Provable{}, unprovable(`a checker takes weights from the file alone; move those of %s into "c p weight" lines`, r.Weights.Name)
	}
	f, err := q.Formula()
	if err != nil {
		return Provable{}, err
	}
	vars := q.Vars()
	if shown := len(vars.Shown()); shown < vars.Len() {
		// SCPOG takes projections, but needs values of the hidden variables, which a projected grammar lacks.
		const refusal = "cfsat proves only counts over all variables, and %s shows %d of %d variables%s"
		if r.Projects() {
			return Provable{}, unprovable(refusal, "--project", shown, vars.Len(), "")
		}
		return Provable{}, unprovable(refusal, "the projection of "+in.Name, shown, vars.Len(),
			"; --no-project counts over all, which is the same count if the shown ones decide the others, as after cfsat cnf --preserve count")
	}
	clauses, ok := clausesOf(f)
	spelt := spellingOf(in.Files[0], len(clauses))
	if !ok || spelt.dialect == "dnf" {
		return Provable{}, unprovable("a proof is about clauses, and %s has terms, parities or cardinalities; %s", in.Name, throughCNF)
	}
	for _, obstacle := range spelt.obstacles(in.Name, vars) {
		q.Warnf("%s", obstacle)
	}
	return Provable{q, f, clauses}, nil
}

// clausesOf returns the clauses as the DIMACS reader leaves them: in order, and not simplified.
func clausesOf(f *formula.Formula) (clauses [][]formula.Lit, ok bool) {
	operands := func(r formula.Ref, op formula.Op) []formula.Ref {
		switch {
		case r == formula.True.NotIf(op == formula.Or):
			return nil
		case r.IsLit() || r.Negated() || f.Op(r) != op:
			return []formula.Ref{r}
		}
		return f.Operands(r)
	}
	for _, conjunct := range operands(f.Root(), formula.And) {
		var clause []formula.Lit
		for _, r := range operands(conjunct, formula.Or) {
			if !r.IsLit() {
				return nil, false
			}
			clause = append(clause, r.Lit())
		}
		clauses = append(clauses, clause)
	}
	return clauses, true
}

// grammar returns one that a checker can hold. Tables leave a long formula as a chain,
// which burdens it with the length squared. A search halves the formula again and again,
// and gets about the work that checking the chain would take.
func (p Provable) grammar(ctx context.Context) (*rules.Set, error) {
	const lightBurden, shortWords, costPerBurden = 1 << 26, 1000, 4
	var parts []plan.Part // of the grammar that is kept
	q, options := p.question, p.question.Compiling
	if report := options.Report; report != nil {
		options.Report = func(part plan.Part) { parts = append(parts, part) }
		defer func() {
			for _, part := range parts {
				report(part)
			}
		}()
	}
	g, err := plan.Grammar(ctx, p.formula, options)
	if err != nil {
		return nil, q.Explain(err)
	}
	burden, isAuto := cpog.Burden(g), cmp.Or(options.Engine, plan.Auto) == plan.Auto
	if isAuto && burden > max(lightBurden, shortWords*int64(g.Start())) {
		first := parts
		parts, options.Engine = nil, plan.Search
		// Where the context has ended, the prover says so.
		halved, err := plan.Grammar(race.Budgeted(ctx, costPerBurden*race.Cost(burden)), p.formula, options)
		if err == nil && cpog.Burden(halved) < burden {
			g = halved
		} else {
			parts = first
		}
	}
	q.Input.Options.Announce((*grammar.Grammar)(g))
	return g, nil
}

// Count compiles the grammar, writes the CPOG proof that it has the models of the
// clauses, and returns the total of that same grammar.
func (p Provable) Count(ctx context.Context, proof io.Writer, exact bool) (counting.Total, error) {
	g, err := p.grammar(ctx)
	if err != nil {
		return counting.Total{}, err
	}
	if err := cpog.Write(ctx, proof, p.clauses, g); err != nil {
		return counting.Total{}, err
	}
	return counting.TotalOf(ctx, p.question, g.Assuming(), exact)
}

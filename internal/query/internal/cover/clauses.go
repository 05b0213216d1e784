package cover

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// OfFormula returns a cover of a formula's shown variables.
func OfFormula(ctx context.Context, f *formula.Formula, options Options) (Models, error) {
	// Helpers that are defined both ways propagate more, and need no decisions.
	clauses, err := cnf.Convert(ctx, f, cnf.Options{PreserveCount: true})
	if err != nil {
		return nil, err
	}
	load := func() *cdcl.Solver {
		solver := cdcl.New(clauses.NumVars())
		for i := range clauses.Len() {
			solver.Add(clauses.Clause(i)...)
		}
		return solver
	}
	return find(ctx, load, f.Vars(), options)
}

// OfGrammar is OfFormula for the words of a grammar, of whose shown variables vars may hide some.
func OfGrammar(ctx context.Context, g *rules.Set, vars *formula.Vars, options Options) (Models, error) {
	options.stored = true
	return find(ctx, func() *cdcl.Solver { return solverOf(g) }, vars, options)
}

// solverOf returns a solver whose models are the words of a grammar.
//
// A helper says that the derivation uses a rule or a nonterminal. With clauses both
// up and down, propagation alone finds every literal that no word has any more.
func solverOf(g *rules.Set) *cdcl.Solver {
	firstHelper := formula.Var(g.Vars().Len())
	firstRule := firstHelper + formula.Var(g.Start()) + 1
	usesSymbol := func(s rules.Symbol) formula.Lit {
		if s.IsTerminal() {
			return s.Lit()
		}
		return (firstHelper + formula.Var(s)).Lit(true)
	}
	solver := cdcl.New(int(firstRule))
	usesRule := make([]formula.Lit, g.NumRules())
	for head := range g.Start() + 1 {
		first, end := g.Rules(head)
		for rule := first; rule < end; rule++ {
			if usesRule[rule] = usesSymbol(head); end-first > 1 {
				usesRule[rule] = formula.Var(solver.NumVars()).Lit(true)
				solver.Grow(solver.NumVars() + 1)
				solver.Add(usesRule[rule].Not(), usesSymbol(head))
			}
			for _, symbol := range g.Body(rule) {
				solver.Add(usesRule[rule].Not(), usesSymbol(symbol))
			}
		}
		solver.Add(append(slices.Clone(usesRule[first:end]), usesSymbol(head).Not())...)
	}
	users := lists.Build(2*int(firstRule), func(add func(int32, formula.Lit)) {
		for rule, used := range usesRule {
			for _, symbol := range g.Body(int32(rule)) {
				add(int32(usesSymbol(symbol)), used)
			}
		}
	})
	start := usesSymbol(g.Start())
	for l := range formula.Lit(users.Len()) {
		if v := l.Var(); v < firstHelper && g.Vars().IsShown(v) || v >= firstHelper && !l.Negated() && l != start {
			solver.Add(append(users.Of(int32(l)), l.Not())...)
		}
	}
	solver.Add(start)
	return solver
}

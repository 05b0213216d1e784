package query

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/sat"
)

// The topics here need no grammar.

func askSolve(a *asking) responder {
	assume, validity := slices.Concat(a.base.Assume, a.assumptions(a.names)), a.flag("valid")
	heuristics := Heuristics{
		choice(a.fields, "branching", "", "active", "wanted", "learned", "shortest"), choice(a.fields, "learning", "", "uip", "decisions"),
		choice(a.fields, "retention", "", "active", "short", "relevant", "all", "none"), choice(a.fields, "restarts", "", "luby", "never"),
	}
	options, err := heuristics.In(sat.Options{Method: sat.Method(a.text("solver")), Seed: a.seed(),
		MaxFlips: a.natural(sat.DefaultMaxFlips, "max_flips"), MaxConflicts: a.natural(0, "max_conflicts")})
	a.err = cmp.Or(a.err, err)
	return func(ctx context.Context, out *reply) error {
		s, err := a.Solve(ctx, assume, validity, options)
		if err != nil {
			return err
		}
		return WriteJSON(out, s.JSON())
	}
}

// aboutTheFormula refuses what would leave out the session's own request in silence.
func (a *asking) aboutTheFormula() {
	if r := a.base; len(r.Assume)+len(r.Project) > 0 || r.NoProject || r.Weights != nil || r.Unweighted {
		a.fail("ask", "this is about the formula as written, so cfsat ask must run without --assume, --project, --no-project, --weights and --unweighted")
	}
}

func askCNF(a *asking) responder {
	a.aboutTheFormula()
	form, measure := choice(a.fields, "to", JSON, Text, "dimacs"), a.flag("measure")
	options := CNFOptions{Negate: a.flag("negate"), MaxNames: a.natural(-1, "max_names"), Options: cnf.Options{
		Method:        choice(a.fields, "rename", cnf.Auto, cnf.None, cnf.Tseitin, cnf.Polarity, cnf.Greedy, cnf.DP),
		PreserveCount: choice(a.fields, "preserve", "sat", "count") == "count",
		NoSimplify:    a.flag("no_simplify"), Tree: a.flag("tree"), MaxClauses: max(int(a.natural(cnf.DefaultMaxClauses, "max_clauses")), 1),
	}}
	return func(ctx context.Context, out *reply) error {
		return out.as(form, "", func(w io.Writer) error {
			if measure {
				return a.MeasureCNF(ctx, w, options, form)
			}
			clauses, err := a.CNF(ctx, options)
			if err != nil {
				return err
			}
			return clauses.Write(w, form)
		})
	}
}

func askAutomaton(a *asking) responder {
	a.aboutTheFormula()
	stage := choice(a.fields, "stage", automaton.Pruned, automaton.Plain, automaton.Extended, Pushdown)
	form, most := choice(a.fields, "to", JSON, Text, DOT), a.natural(DefaultMaxStates, "max_states")
	return func(_ context.Context, out *reply) error {
		m, err := a.Machine(stage)
		if err != nil {
			return err
		}
		return out.as(form, "", func(w io.Writer) error { return m.Write(w, form, most) })
	}
}

func askCheck(a *asking) responder {
	a.aboutTheFormula()
	fix := a.flag("fix")
	return func(_ context.Context, out *reply) error {
		v, err := a.Check()
		if err != nil {
			return err
		}
		if fix {
			v.WarnOfLoss(a.options.Listener)
		}
		return WriteJSON(out, v.JSON(fix))
	}
}

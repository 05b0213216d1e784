package stages

import (
	"context"
	"io"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Topics are this package's requests to ask.
var Topics = ask.Topics{"cnf": askCNF, "check": askCheck, "automaton": askAutomaton}

// aboutTheFormula refuses what would leave out the session's own request in silence.
func aboutTheFormula(c *ask.Call) {
	if !c.Base.Request.IsPlain() {
		c.Fail("ask", "this is about the formula as written, so cfsat ask must run without the flags that assume, project or weigh")
	}
}

func askCNF(c *ask.Call) ask.Responder {
	aboutTheFormula(c)
	c.TakeForm(render.Text, "dimacs")
	measure := c.Flag("measure")
	options := CNFOptions{Negate: c.Flag("negate"), MaxNames: c.Natural(-1, "max_names"), Options: cnf.Options{
		Method:        ask.Choice(c, "rename", cnf.Auto, cnf.None, cnf.Tseitin, cnf.Polarity, cnf.Greedy, cnf.DP),
		PreserveCount: ask.Choice(c, "preserve", "sat", "count") == "count",
		NoSimplify:    c.Flag("no_simplify"), Tree: c.Flag("tree"), MaxClauses: max(int(c.Natural(cnf.DefaultMaxClauses, "max_clauses")), 1),
	}}
	return func(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
		if measure {
			return MeasureCNF(ctx, q.Input, w, options, form)
		}
		clauses, err := CNF(ctx, q.Input, options)
		if err != nil {
			return err
		}
		return clauses.Write(w, form)
	}
}

func askAutomaton(c *ask.Call) ask.Responder {
	aboutTheFormula(c)
	stage := ask.Choice(c, "stage", automaton.Pruned, automaton.Plain, automaton.Extended, Pushdown)
	c.TakeForm(render.Text, render.DOT)
	most := c.Natural(DefaultMaxStates, "max_states")
	return func(_ context.Context, q query.Question, w io.Writer, form render.Form) error {
		m, err := MachineOf(q.Input, stage)
		if err != nil {
			return err
		}
		return m.Write(w, form, most)
	}
}

func askCheck(c *ask.Call) ask.Responder {
	aboutTheFormula(c)
	fix := c.Flag("fix")
	return func(_ context.Context, q query.Question, w io.Writer, _ render.Form) error {
		v, err := Check(q.Input)
		if err != nil {
			return err
		}
		if fix {
			v.WarnOfLoss(q.Input.Options.Listener)
		}
		return render.WriteJSON(w, v.JSON(fix))
	}
}

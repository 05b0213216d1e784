package solving

import (
	"cmp"
	"context"
	"io"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/sat"
)

// Topics are this package's requests to ask.
var Topics = ask.Topics{"solve": askSolve}

func askSolve(c *ask.Call) ask.Responder {
	c.TakeAssumptions()
	validity, heuristics := c.Flag("valid"), Heuristics{
		ask.Choice(c, "branching", "", "active", "wanted", "learned", "shortest"), ask.Choice(c, "learning", "", "uip", "decisions"),
		ask.Choice(c, "retention", "", "active", "short", "relevant", "all", "none"), ask.Choice(c, "restarts", "", "luby", "never"),
	}
	options, fault := heuristics.In(sat.Options{Method: sat.Method(c.Text("solver")), Seed: c.Seed(),
		MaxFlips: c.Natural(sat.DefaultMaxFlips, "max_flips"), MaxConflicts: c.Natural(0, "max_conflicts")})
	return func(ctx context.Context, q query.Question, w io.Writer, _ render.Form) error {
		problem, err := Pose(q, validity)
		if err = cmp.Or(fault, err); err != nil {
			return err
		}
		s, err := problem.Solve(ctx, options)
		if err != nil {
			return err
		}
		return render.WriteJSON(w, s.JSON())
	}
}

package reduce

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// The passes otherwise see only clauses that have a model.
func TestTheSolversCopyKeepsAModelAndSurvivesNone(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range 3000 {
		roll := oracle.Seeded(seed)
		n := 4 + roll(40)
		p := &Clauses{Variables: make([]Variable, n), ctx: t.Context(), patience: quickSteps}
		for range n * (2 + roll(4)) {
			clause := []Lit{roll.Literal(n), roll.Literal(n), roll.Literal(n)}
			p.Add(clause[min(roll(6), 1)^1:]...)
		}
		never := func() bool { return false }
		satisfiable := p.Solver().Extend(cdcl.AllVars(n), nil, never) == cdcl.Satisfied
		smaller := p.forSolver()
		if verdicts[satisfiable]++; !satisfiable {
			continue
		}
		solver, hint := smaller.Solver(), []Lit(nil)
		require.False(t, smaller.Unsatisfiable)
		require.Equal(t, cdcl.Satisfied, solver.Extend(cdcl.AllVars(len(smaller.Variables)), nil, never))
		for v, variable := range smaller.Variables {
			hint = append(hint, variable.Origin.Lit(solver.Model()[v]))
		}
		require.Equal(t, cdcl.Satisfied, p.Solver().Extend(cdcl.AllVars(n), hint, never))
	}
	require.Greater(t, min(verdicts[true], verdicts[false]), 500)
}

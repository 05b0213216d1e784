package search

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// joinOrPart adds the conflicts of a random graph of twins, twins of those, and so on.
func joinOrPart(c *oracle.Clauses, roll oracle.Dice, from, to formula.Var, join bool) {
	if to-from < 2 {
		return
	}
	middle := (from+to)/2 + formula.Var(roll(int(to-from)/4+1))
	for u := from; u < middle && join; u++ {
		for v := middle; v < to; v++ {
			c.List = append(c.List, []Lit{u.Lit(false), v.Lit(false)})
		}
	}
	joinOrPart(c, roll, from, middle, roll(3) == 0)
	joinOrPart(c, roll, middle, to, roll(3) == 0)
}

// withTwinsMerged is the search on a contracted layout, and on that one factored.
func withTwinsMerged[V any](contracted *int) trial.Engine[V] {
	return func(t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) (values []V) {
		p := trial.Clauses(t, in)
		if require.NoError(t, p.Reduce(context.Background(), reduce.ForSearch)); p.Unsatisfiable {
			return nil
		}
		merged := newLayout(p).contracted()
		if merged == nil {
			return nil
		}
		*contracted++
		for _, l := range []*layout{merged, merged.factored(merged.graph(true).Improve(1000))} {
			r := newRun(planner{problem: p, plain: (&planner{problem: p}).newCandidate(l, 1000)}, a, Options[V]{CacheBytes: trial.Memory, Progress: func(float64) {}}, &workMeter{crew: race.NewCrew(1), meter: trial.Unmetered})
			(&worker[V]{run: r}).search()
			values = append(values, r.value)
		}
		return values
	}
}

func TestMergingTwinsKeepsTheModels(t *testing.T) {
	contracted := 0
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		c := &oracle.Clauses{NumVars: 11}
		joinOrPart(c, roll, 0, 11, true)
		f, _ := roll.Question(roll.Disguised(c, roll(3)).Formula())
		trial.RequireTruthTable(t, f, withTwinsMerged[algebra.Int](&contracted), withTwinsMerged[rules.Symbol](&contracted))
	})
	require.Greater(t, contracted, 200)
}

func TestTwinsMakeACompleteBipartiteGraphNarrow(t *testing.T) {
	const side = 40
	c := &oracle.Clauses{NumVars: 2 * side}
	for pair := range formula.Var(side * side) {
		c.List = append(c.List, []Lit{(pair / side).Lit(false), (side + pair%side).Lit(false)})
	}
	in, _ := trial.Problem(c.Formula(), algebra.Count{})
	p := trial.Clauses(t, in)
	plans := newPlanner(p, 0)
	require.GreaterOrEqual(t, plans.plain.tree.Width, side)
	require.Less(t, plans.improve(1<<20, hopeless).tree.Width, side/4)
}

package search

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// byCases is a search that may go by cases, and counts how often it does.
func byCases[V any](times *int) trial.Engine[V] {
	return func(t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) []V {
		p := trial.Clauses(t, in)
		if require.NoError(t, p.Reduce(context.Background(), reduce.ForSearch)); p.Unsatisfiable {
			return []V{a.Zero()}
		}
		options := Options[V]{CacheBytes: trial.Memory, Progress: func(float64) {}, Cases: true}
		w := &worker[V]{run: newRun(newPlanner(p, 0), a, options, &workMeter{crew: race.NewCrew(1), meter: trial.Unmetered})}
		if w.search(); w.cases.chosen {
			*times++
		}
		return []V{w.value}
	}
}

func TestCasesAgainstTruthTables(t *testing.T) {
	defer func(choice int) { eager.Choice = choice }(eager.Choice)
	times := 0
	oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) {
		eager.Choice = 1 + 2*roll(7)
		f := roll.Disguised(roll.Definitions(3+roll(4), 2+roll(5)), roll(4)).Formula()
		if roll(2) == 0 {
			f = roll.CNF(12, 10+roll(30), 2, 4)
		}
		f, _ = roll.Question(f)
		trial.RequireTruthTable(t, f, byCases[algebra.Int](&times), byCases[rules.Symbol](&times))
	})
	require.Greater(t, times, 100)
}

// Each value of two selectors joins the same variables in another way: narrowly, though all four ways together are wide.
func TestCasesFindWhatSelectorsLeaveNarrow(t *testing.T) {
	const n = 200
	var b formula.Builder
	var clauses []formula.Ref
	for way, stride := range []int{1, 23, 57, 91} {
		for i := range n {
			clauses = append(clauses, b.Or(formula.Var(n).Ref().NotIf(way&1 == 0), formula.Var(n+1).Ref().NotIf(way&2 == 0),
				formula.Var(i).Ref(), formula.Var((i+stride)%n).Ref()))
		}
	}
	in, _ := trial.Problem(b.Build(oracle.Names(n+2), b.And(clauses...)), algebra.Count{})
	first := newPlanner(trial.Clauses(t, in), 0)
	network, guide := first.plain.plan()
	probe := newSplitter(network)
	require.Greater(t, guide.tree.Cost, 50.0)
	require.Less(t, probe.costByCases(32), 16.0)
}

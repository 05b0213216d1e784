package readout

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func inEveryOrder[V any](t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) (values []V) {
	in = in.Structure().Circuit()
	c := Circuit(in, []formula.Ref{in.Root()}, a, trial.Memory, func(_ int, result engine.Result[V]) { values = append(values, result.Value) })
	for _, runner := range c.Runners() {
		require.NoError(t, runner.Run(trial.Unmetered))
	}
	require.NotEmpty(t, values)
	return values
}

func TestTwinsShrinkATreeToOneEvent(t *testing.T) {
	f := oracle.Parse(t, "(a | -b | c & d) & (e | f & -(g | h))")
	in, _ := trial.Problem(f, algebra.Count{})
	require.True(t, Circuit(in, []formula.Ref{in.Root()}, algebra.Count{}, trial.Memory, nil).Root().IsLit())
	trial.RequireTruthTable(t, f, inEveryOrder[algebra.Int], inEveryOrder[rules.Symbol])
}

func TestEveryOrderAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Narrow(t))
		trial.RequireTruthTable(t, f, inEveryOrder[algebra.Int], inEveryOrder[rules.Symbol])
	})
}

package diagrams

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/compile/internal/trial"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func inEveryOrder[V any](t require.TestingT, in structure.Input, a algebra.Algebra[V]) (values []V) {
	in = structure.Recover(in).Circuit()
	c := &Circuit[V]{Input: in, Outputs: []formula.Ref{in.Root()}, Algebra: a, Memory: trial.Memory,
		Deliver: func(_ int, result Result[V]) { values = append(values, result.Value) }}
	for _, runner := range c.Runners() {
		require.NoError(t, runner.Run(trial.Unmetered))
	}
	require.NotEmpty(t, values)
	return values
}

func TestEveryOrderAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Narrow(t))
		trial.RequireTruthTable(t, f, inEveryOrder[algebra.Int], inEveryOrder[rules.Symbol])
	})
}

func TestCollectingBetweenOutputs(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		in, _ := trial.Input(roll.Circuit(8, 20), algebra.Count{})
		c := &Circuit[algebra.Int]{Input: in, Algebra: algebra.Count{}, Memory: trial.Memory}
		for range 5 {
			c.Outputs = append(c.Outputs, formula.GateRef(roll(in.NumGates())).NotIf(roll(2) == 1))
		}
		c.Runners()
		b := newBuilder(c, order{make: in.Vars().Shown}, trial.Unmetered)
		b.meter = func(_, _ float64) error { b.collectAt = 0; return nil }
		c.Deliver = func(i int, result Result[algebra.Int]) {
			require.EqualValues(t, len(oracle.Models(in.WithRoot(c.Outputs[i]))), result.Value.Big().Int64())
		}
		require.NoError(t, b.run())
	})
}

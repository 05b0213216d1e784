package diagrams

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// checker compares each output with its truth table.
type checker struct {
	require.TestingT
	*Circuit
	*bdd.Manager
	order             []formula.Var
	read, collections int
}

func (c *checker) Forget() { c.collections++ }

func (c *checker) Read(output int, edge bdd.Edge) {
	for word := range oracle.Words(len(c.order)) {
		e := edge
		for e > bdd.False {
			low, high := c.Children(e)
			if word[c.order[c.Level(e)]] {
				low = high
			}
			e = low
		}
		require.Equal(c, c.WithRoot(c.Outputs[output]).Eval(word), e == bdd.True)
	}
	c.read++
}

func TestOutputsSurviveCollections(t *testing.T) {
	collections := 0
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(6, 30)
		c := &Circuit{Formula: f, Outputs: []formula.Ref{f.Root()}, Memory: 1 << 20}
		for range 3 {
			c.Outputs = append(c.Outputs, formula.GateRef(roll(f.NumGates())).NotIf(roll(2) == 1))
		}
		check := &checker{TestingT: t, Circuit: c}
		c.NewReader = func(m *bdd.Manager, order []formula.Var) Reader {
			check.Manager, check.order = m, order
			return check
		}
		all := orders(f, c.Outputs)
		require.Len(t, c.Runners(), len(all))
		b := newBuilder(c, all[roll(len(all))], func(_, _ float64) error { return nil })
		b.meter = func(_, _ float64) error { b.collectAt = 0; return nil }
		require.NoError(t, b.run())
		require.Equal(t, len(c.Outputs), check.read)
		collections += check.collections
	})
	require.Greater(t, collections, 500)
}

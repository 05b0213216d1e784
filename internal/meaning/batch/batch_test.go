package batch

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestWeighAgreesWithTruthTables(t *testing.T) {
	ctx := t.Context()
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(7, 25)
		roles, options := make([]Role, f.Vars().Len()), compile.Options{Engine: []compile.Engine{compile.Auto, compile.Tables, compile.Search}[roll(3)]}
		for v := range roles {
			if roles[v] = []Role{Event, Event, Event, Factor, Fixed}[roll(5)]; roles[v] == Fixed {
				options.Assume = append(options.Assume, formula.Var(v).Lit(roll(2) == 0))
			}
		}
		g, err := compile.Grammar(ctx, f, options)
		require.NoError(t, err)
		program, column := Compile((*rules.Set)(g), roles), roll(Width)
		b, weights := program.NewBatch(), map[formula.Lit]*big.Rat{}
		for v := range formula.Var(len(roles)) {
			eighths := int64(roll(9)) // so that nothing is rounded
			if roles[v] != Fixed {
				weights[v.Lit(true)] = big.NewRat(eighths, 8)
			}
			if roles[v] == Event {
				weights[v.Lit(false)] = big.NewRat(8-eighths, 8)
			}
			if i := slices.Index(program.Inputs, v); i >= 0 {
				b.Input(i)[column] = float64(eighths) / 8
			}
		}
		want, _ := oracle.Weight(f.Vars().WithWeights(weights), oracle.Models(f, options.Assume...)...).Float64()
		got := b.Weigh()
		require.Equal(t, want, got[column])
		runPortably(b.rows, program.steps)
		require.Equal(t, got, b.rows[program.result])
	})
}

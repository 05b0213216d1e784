package rules_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestAnyBatchGivesTheMarginals(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Formula(7, 16))
		g, err := compile.Grammar(context.Background(), f, compile.Options{Engine: []compile.Engine{compile.Auto, compile.Search}[roll(2)]})
		require.NoError(t, err)
		var want, got []int64
		for _, v := range f.Vars().Shown() {
			want = append(want, 3*int64(len(oracle.Models(f, v.Lit(true)))))
		}
		for value := range rules.Evaluate((*rules.Set)(g), algebra.Count{}).WhenTrue(algebra.NewInt(3), roll(5)) {
			got = append(got, value.Big().Int64())
		}
		require.Equal(t, want, got)
	})
}

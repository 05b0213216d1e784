package compile_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestCopiesAndConstantsKeepTheModels(t *testing.T) {
	oracle.Check(t, 150, func(t require.TestingT, roll oracle.Dice) {
		c := roll.Definitions(5, 4)
		for ; c.NumVars < 12; c.NumVars++ {
			twin, l := formula.Var(c.NumVars).Lit(true), roll.Literal(c.NumVars)
			c.List = append(c.List, [][]formula.Lit{{twin, l.Not()}, {twin.Not(), l}, {twin, roll.Literal(9), roll.Literal(9)}}...)
		}
		f, assumed := roll.Question(roll.Disguised(c, roll(4)).Formula())
		requireTruthTable(t, f, assumed, compile.Auto, compile.Tables, compile.Search)
	})
}

// Variables 2 to 5 are copies of 1 from the start. Both searches then find that 7 is one, and
// only the first that 6 is. The random clauses keep it busy until the dense one has begun.
func TestSearchesThatFindDifferentCopiesKeepThemApart(t *testing.T) {
	const first, numVars = 9, 69
	roll, c := oracle.Seeded(1), &oracle.Clauses{NumVars: numVars}
	for _, clause := range [][]int{{-1, 2}, {-2, 3}, {-3, 4}, {-4, 5}, {-5, 1}, {-1, -2, 7}, {1, 2, -7}, {-1, 6, 8}, {1, -6, 8}, {-8, 9}, {-8, -9}, {1, 10, 11}} {
		c.List = append(c.List, nil)
		for _, n := range clause {
			c.List[len(c.List)-1] = append(c.List[len(c.List)-1], formula.FromDIMACS(n))
		}
	}
	for range 160 {
		other := func() formula.Lit { return 2*first + roll.Literal(numVars-first) }
		c.List = append(c.List, []formula.Lit{other(), other(), other()})
	}
	weights := map[formula.Lit]*big.Rat{}
	for v := range formula.Var(7) {
		weights[v.Lit(true)] = big.NewRat(int64(v)+2, 1)
	}
	f := c.Formula()
	f = f.WithVars(f.Vars().WithWeights(weights))
	want, err := compile.ExactWeight(t.Context(), f, compile.Options{Engine: compile.Search, Threads: 1})
	require.NoError(t, err)
	got, err := compile.ExactWeight(t.Context(), f, compile.Options{Threads: 1})
	require.NoError(t, err)
	require.Equal(t, want.String(), got.String())
}

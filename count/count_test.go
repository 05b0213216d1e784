package count_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func ExampleMarginals() {
	doc, _ := parser.Parse("(a | b) & (b -> c)", parser.Options{})
	g, _ := compile.Grammar(context.Background(), doc.Formula, compile.Options{})
	fmt.Println(count.Marginals(g), "of", count.Models(g))
	// Output: [3 2 3] of 4
}

func compiled(t require.TestingT, f *formula.Formula, options compile.Options) *grammar.Grammar {
	g, err := compile.Grammar(context.Background(), f, options)
	require.NoError(t, err)
	return g
}

func stored(t require.TestingT, g *grammar.Grammar) *grammar.Grammar {
	var text bytes.Buffer
	require.NoError(t, g.WriteCFG(&text))
	read, err := grammar.Read(&text, "stored")
	require.NoError(t, err)
	return read
}

func requireAnswers(t require.TestingT, g *grammar.Grammar, vars *formula.Vars, models [][]formula.Lit, n int) {
	require.Equal(t, models, oracle.Sorted(count.All(g)))
	require.Equal(t, len(models) == 0, g.Empty())
	require.EqualValues(t, len(models), count.Models(g).Int64())
	require.Equal(t, oracle.Weight(vars, models...).String(), count.ExactWeight(g).String())
	oracle.RequireClose(t, oracle.Weight(vars, models...), count.Weight(g))

	plain, rounded, exact := count.Marginals(g), count.WeightedMarginals(g), count.ExactMarginals(g)
	for i := range vars.Shown() {
		whenTrue := slices.DeleteFunc(slices.Clone(models), func(model []formula.Lit) bool { return model[i].Negated() })
		require.EqualValues(t, len(whenTrue), plain[i].Int64())
		require.Equal(t, oracle.Weight(vars, whenTrue...).String(), exact[i].String())
		oracle.RequireClose(t, oracle.Weight(vars, whenTrue...), rounded[i])
	}

	var weights []*big.Rat
	for _, model := range models {
		weights = append(weights, oracle.Weight(vars, model))
	}
	slices.SortFunc(weights, func(a, b *big.Rat) int { return b.Cmp(a) })
	best := count.Best(g, n)
	require.Len(t, slices.CompactFunc(oracle.Sorted(slices.Values(best)), slices.Equal), min(n, len(models)))
	for i, model := range best {
		require.Contains(t, models, model)
		require.Equal(t, weights[i].String(), oracle.Weight(vars, model).String())
	}
}

func TestEveryQuestionAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 700, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(7, 18)
		if roll(3) == 0 {
			f = roll.CNF(7, 9, 1+roll(2), 3) // units and equivalences, which preprocessing removes
		}
		f, assumed := roll.Question(f)
		for _, engine := range []compile.Engine{compile.Pushdown, compile.Search} {
			g := compiled(t, f, compile.Options{Engine: engine, Assume: assumed})
			requireAnswers(t, g, f.Vars(), oracle.Models(f, assumed...), 1+roll(6))

			later := roll.Literal(f.Vars().Len())
			narrowed, err := stored(t, g).Assume(later)
			if !f.Vars().IsShown(later.Var()) {
				require.ErrorContains(t, err, "projected away")
				continue
			}
			require.NoError(t, err)
			requireAnswers(t, narrowed, f.Vars(), oracle.Models(f, append(slices.Clip(assumed), later)...), 1)
		}
	})
}

func TestWeightsNeitherUnderflowNorCancel(t *testing.T) {
	tiny := oracle.Parse(t, "p cnf 2 2\n1 0\n2 0\nc p weight 1 3e-5000 0\nc p weight 2 2e-5000 0")
	want, _ := new(big.Rat).SetString("6e-10000")
	oracle.RequireClose(t, want, count.Weight(compiled(t, tiny, compile.Options{})))

	cancelling := oracle.Parse(t, "p cnf 1 0\nc p weight 1 1.0000000000000000000000000000000000000001 0\nc p weight -1 -1 0")
	want.SetString("1e-40")
	oracle.RequireClose(t, want, count.Weight(compiled(t, cancelling, compile.Options{})))
}

func square(x float64) float64 { return x * x }

func TestSamplesPassChiSquare(t *testing.T) {
	const draws = 20_000
	for seed := range 60 {
		roll := oracle.Seeded(seed)
		f, _ := roll.Question(roll.CNF(7, 6, 2, 4))
		g := compiled(t, f, compile.Options{Engine: []compile.Engine{compile.Pushdown, compile.Search}[seed%2]})
		samples, err := count.Samples(g, uint64(seed))
		if err != nil {
			require.Regexp(t, "negative weights|weight 0|unsatisfiable", err.Error())
			continue
		}
		seen, left := map[string]float64{}, draws
		for model := range samples {
			seen[fmt.Sprint(model)]++
			if left--; left == 0 {
				break
			}
		}
		// Models too rare for the test share one cell.
		var statistic, cells, rareSeen, rareExpected float64
		total := count.ExactWeight(g)
		for _, model := range oracle.Models(f) {
			chance, _ := new(big.Rat).Quo(oracle.Weight(f.Vars(), model), total).Float64()
			if observed, expected := seen[fmt.Sprint(model)], chance*draws; expected >= 5 {
				statistic, cells = statistic+square(observed-expected)/expected, cells+1
			} else {
				rareSeen, rareExpected = rareSeen+observed, rareExpected+expected
			}
			if chance > 0 {
				delete(seen, fmt.Sprint(model))
			}
		}
		require.Empty(t, seen, "samples that are no models, or weigh nothing")
		statistic += square(rareSeen-rareExpected) / max(rareExpected, 5)
		require.Less(t, statistic, cells+5*math.Sqrt(2*cells), "seed %d", seed)
	}
}

func TestSamplesRepeatBySeed(t *testing.T) {
	g := compiled(t, oracle.Parse(t, "p cnf 200 1\n1 2 0"), compile.Options{})
	first := func(g *grammar.Grammar, seed uint64) (model []formula.Lit) {
		samples, err := count.Samples(g, seed)
		require.NoError(t, err)
		for model = range samples {
			break
		}
		return model
	}
	require.Equal(t, first(g, 1), first(stored(t, g), 1))
	require.NotEqual(t, first(g, 1), first(g, 2))
}

package compile_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
	"github.com/cfsat/cfsat/testgen"
)

func Example() {
	doc, err := parser.Parse("x1 | x2 & (x3 | x2) & x1", parser.Options{})
	if err != nil {
		panic(err)
	}
	g, err := compile.Grammar(context.Background(), doc.Formula, compile.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(count.Models(g))
	// Output: 4
}

var engines = []compile.Engine{compile.Auto, compile.Pushdown, compile.Tables, compile.Search}

func countOf(t require.TestingT, f *formula.Formula, options compile.Options) *big.Int {
	n, err := compile.Count(context.Background(), f, options)
	require.NoError(t, err)
	return n
}

func requireTruthTable(t require.TestingT, f *formula.Formula, assumed []formula.Lit, engines ...compile.Engine) {
	ctx, models := context.Background(), oracle.Models(f, assumed...)
	weight := oracle.Weight(f.Vars(), models...)
	for _, engine := range engines {
		options := compile.Options{Engine: engine, Assume: assumed}
		require.EqualValues(t, len(models), countOf(t, f, options).Int64(), "%s: %v", engine, f)
		g, err := compile.Grammar(ctx, f, options)
		require.NoError(t, err)
		require.Equal(t, models, oracle.Sorted(count.All(g)), "%s: %v", engine, f)
		exact, err := compile.ExactWeight(ctx, f, options)
		require.NoError(t, err)
		require.Equal(t, weight.String(), exact.String(), "%s: %v", engine, f)
		rounded, err := compile.Weight(ctx, f, options)
		require.NoError(t, err)
		oracle.RequireClose(t, weight, rounded)
	}
}

func TestKnownCounts(t *testing.T) {
	for text, want := range map[string]int64{
		"x1 & (-(x2 | x3) & (x4 | x5))": 3, "x1 & (-(x2 | x3) & (x3 | x1))": 1, "x1 | x2 & (x3 | x2) & x1": 4,
		"(x1 | x2) & (-x2 | -x1)": 2, "(x1 | x2) & (-x1 | -x2)": 2,
		"(a | a) & b": 1, "(p & !p) | q": 2, "true": 1, "a | true": 2, "p cnf 5 1\n2 -4 0": 24,
	} {
		for _, engine := range engines {
			require.Equal(t, want, countOf(t, oracle.Parse(t, text), compile.Options{Engine: engine}).Int64(), text)
		}
	}
}

func TestEveryTinyFormula(t *testing.T) {
	for f := range oracle.Tiny(4) {
		requireTruthTable(t, f, nil, compile.Pushdown, compile.Tables, compile.Search)
	}
}

func TestFormulasAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 2000, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Formula(8, 24))
		requireTruthTable(t, f, assumed, engines...)
	})
}

func TestClausesAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 400, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.CNF(6+roll(6), 5+roll(35), 2, 3+roll(3)))
		requireTruthTable(t, f, assumed, compile.Search)
	})
}

func TestRulesAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 600, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Rules(7 + roll(5)))
		requireTruthTable(t, f, assumed, compile.Search)
	})
}

func TestCircuitsAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 400, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Circuit(5+roll(5), 3+roll(12)))
		requireTruthTable(t, f, assumed, compile.Auto, compile.Search)
	})
}

func TestEnginesAgreeBeyondTruthTables(t *testing.T) {
	oracle.Check(t, 150, func(t require.TestingT, roll oracle.Dice) {
		f, err := testgen.Generate(testgen.Options{Length: 60 + roll(60), Crossings: roll(5), Seed: uint64(roll(1000)),
			Shape: []testgen.Shape{testgen.Random, testgen.Flat, testgen.Deep, testgen.CNF}[roll(4)]})
		require.NoError(t, err)
		f, assumed := roll.Question(f)
		var weights []string
		for _, engine := range engines {
			weight, err := compile.ExactWeight(context.Background(), f, compile.Options{Engine: engine, Assume: assumed})
			require.NoError(t, err)
			weights = append(weights, weight.String())
		}
		require.Equal(t, slices.Repeat(weights[:1], len(engines)), weights)
	})
}

func TestPathsTaken(t *testing.T) {
	crossed, err := testgen.Generate(testgen.Options{Length: 3000, Crossings: 6})
	require.NoError(t, err)
	grid, _ := oracle.Grid(5, 50)
	for want, f := range map[compile.Path]*formula.Formula{
		compile.ContextFree: oracle.Parse(t, "(x1 | x2) & (-x2 | -x1)"),
		compile.Repaired:    oracle.Parse(t, "(x1 | x2) & (-x1 | -x2)"),
		compile.Carrying:    crossed,
		"tables":            grid,
		compile.Searched:    oracle.Seeded(1).CNF(80, 330, 3, 3),
	} {
		var paths []compile.Path
		countOf(t, f, compile.Options{Report: func(part compile.Part) { paths = append(paths, part.Path) }})
		require.Contains(t, paths, want)
		require.True(t, want == compile.Searched || !slices.Contains(paths, compile.Searched))
	}
}

func TestMillionDeepNesting(t *testing.T) {
	const depth = 1_000_000
	for text, want := range map[string]int64{
		strings.Repeat("(", depth) + "a" + strings.Repeat(")", depth):               1,
		strings.Repeat("a&(a|(", depth/2) + "b" + strings.Repeat(")", depth):        2,
		strings.Repeat("(", depth) + "b" + strings.Repeat("|a)&a)", depth/2) + "|c": 6,
	} {
		require.Equal(t, want, countOf(t, oracle.Parse(t, text), compile.Options{}).Int64())
	}
}

func TestDeepStack(t *testing.T) {
	const depth = 30_000
	var opening, closing strings.Builder
	for i := range depth {
		fmt.Fprintf(&opening, "x%d | ", i)
		fmt.Fprintf(&closing, " | x%d", depth-1-i)
	}
	n := countOf(t, oracle.Parse(t, opening.String()+"false"+closing.String()), compile.Options{})
	require.Zero(t, n.Add(n, big.NewInt(1)).Cmp(new(big.Int).Lsh(big.NewInt(1), depth)))
}

func TestWideCardinality(t *testing.T) {
	terms := slices.Collect(oracle.Names(300).Names())
	f := oracle.Parse(t, strings.Join(terms, " + ")+" = 150")
	require.Equal(t, new(big.Int).Binomial(300, 150), countOf(t, f, compile.Options{}))
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	hard := oracle.Seeded(1).CNF(200, 400, 3, 3)
	_, err := compile.Count(ctx, hard, compile.Options{Progress: func(float64) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
	_, err = compile.Count(context.Background(), hard, compile.Options{Engine: compile.Pushdown})
	require.ErrorIs(t, err, formula.ErrTooLarge)
}

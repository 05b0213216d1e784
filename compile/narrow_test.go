package compile_test

import (
	"bytes"
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestNarrowFormulasAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 800, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Narrow(t))
		requireTruthTable(t, f, assumed, compile.Auto, compile.Tables, compile.Search)
	})
}

func throughStore(t require.TestingT, f *formula.Formula, options compile.Options) *grammar.Grammar {
	g, err := compile.Grammar(context.Background(), f, options)
	require.NoError(t, err)
	var stored bytes.Buffer
	require.NoError(t, g.WriteCFG(&stored))
	g, err = grammar.Read(&stored, "stored")
	require.NoError(t, err)
	return g
}

func TestTablesAgreeWithTheSearch(t *testing.T) {
	for seed := range 120 {
		roll := oracle.Seeded(seed)
		f := [...]func() *formula.Formula{
			func() *formula.Formula { return roll.Branching(150, 4) },
			func() *formula.Formula { return roll.Circuit(25, 40) },
			func() *formula.Formula { return oracle.Tseitin(t, roll.Circuit(16, 25)) },
			func() *formula.Formula { return roll.Parities(26, 8+roll(20)) },
			func() *formula.Formula { return roll.Rules(30) },
			func() *formula.Formula { return roll.CNF(28, 70, 2, 4) },
		}[seed%6]()
		f, assumed := roll.Question(roll.Shuffled(f))
		want, err := compile.ExactWeight(context.Background(), f, compile.Options{Engine: compile.Search, Assume: assumed})
		require.NoError(t, err)
		for _, engine := range []compile.Engine{compile.Auto, compile.Tables} {
			options := compile.Options{Engine: engine, Assume: assumed}
			got, err := compile.ExactWeight(context.Background(), f, options)
			require.NoError(t, err)
			require.Equal(t, want.String(), got.String(), "%s, seed %d", engine, seed)
			require.Equal(t, want.String(), count.ExactWeight(throughStore(t, f, options)).String(), "%s, seed %d", engine, seed)
		}
	}
}

func TestALongGridInAnyOrder(t *testing.T) {
	f, want := oracle.Grid(5, 1000)
	f = oracle.Seeded(1).Shuffled(f)
	require.Equal(t, want, countOf(t, f, compile.Options{Report: func(part compile.Part) {
		require.EqualValues(t, "tables", part.Path)
		require.Contains(t, part.Reason, "wave")
	}}))
	require.Equal(t, want, count.Models(throughStore(t, f, compile.Options{})))
	requireSplitAddsUp(t, f, compile.Options{}, 4)
}

// wideAndLong returns a grid that hangs on a core that is too wide for tables, but has few models.
func wideAndLong(roll oracle.Dice, length int) *formula.Formula {
	const core = 90
	grid, _ := oracle.Grid(5, length)
	var b formula.Builder
	var clauses []formula.Ref
	for _, clause := range grid.Operands(grid.Root()) {
		clauses = append(clauses, b.Or(grid.Operands(clause)...))
	}
	first := formula.Var(grid.Vars().Len())
	inCore := func() formula.Ref { return (first + formula.Var(roll(core))).Ref() }
	for range 5 * core { // all true is a model
		clauses = append(clauses, b.Or(inCore(), inCore().NotIf(roll(4) > 0), inCore().NotIf(roll(4) > 0)))
	}
	for v := range formula.Var(5) {
		clauses = append(clauses, b.Or(v.Ref().Not(), inCore(), inCore().Not()))
	}
	return b.Build(oracle.Names(int(first)+core), b.And(clauses...))
}

func TestTheSearchHandsOverALongComponent(t *testing.T) {
	for seed := range 4 {
		roll := oracle.Seeded(seed)
		f := wideAndLong(roll, 150)
		vars := f.Vars()
		if seed%2 == 1 {
			vars = vars.WithWeights(map[formula.Lit]*big.Rat{0: big.NewRat(1, 3), 801: big.NewRat(2, 7), 1600: big.NewRat(5, 1)})
		}
		if seed >= 2 {
			vars = vars.Project(slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return v%97 == 50 })...)
		}
		f = f.WithVars(vars)
		want, err := compile.ExactWeight(context.Background(), f, compile.Options{Engine: compile.Search})
		require.NoError(t, err)
		reasons := ""
		options := compile.Options{Threads: 1 + seed%2, Report: func(part compile.Part) { reasons += part.Reason }}
		got, err := compile.ExactWeight(context.Background(), f, options)
		require.NoError(t, err)
		require.Equal(t, want.String(), got.String())
		require.Equal(t, want.String(), count.ExactWeight(throughStore(t, f, options)).String())
		require.Contains(t, reasons, "of the search's components")
	}
}

func TestAWideSystemOfParities(t *testing.T) {
	const rows, n = 300, 330
	var b formula.Builder
	var equations []formula.Ref
	roll := oracle.Seeded(1)
	row := func(i int) (operands []formula.Ref) { // independent, as each begins at its own variable
		roll := oracle.Seeded(i)
		for range 3 {
			operands = append(operands, formula.Var(i+1+roll(n-i-1)).Ref())
		}
		return append(operands, formula.Var(i).Ref())
	}
	for i := range rows { // and still so as sums with a later row
		equations = append(equations, b.Xor(row(i)...))
		if later := i + 1 + roll(rows); later < rows {
			equations[i] = b.Xor(append(row(i), row(later)...)...)
		}
	}
	f := roll.Shuffled(b.Build(oracle.Names(n), b.And(equations...)))
	require.EqualValues(t, 1<<(n-rows), countOf(t, f, compile.Options{}).Int64())
}

func TestOutputsTogetherAgainstTruthTables(t *testing.T) {
	ctx := context.Background()
	oracle.Check(t, 400, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Circuit(4+roll(5), 3+roll(12)))
		outputs := []formula.Ref{roll.Literal(f.Vars().Len()).Ref()}[:roll(2)]
		for range roll(7) {
			outputs = append(outputs, formula.GateRef(roll(f.NumGates())).NotIf(roll(2) == 1))
		}
		satisfiable := slices.Repeat([]bool{true}, len(outputs))
		options := compile.Options{Engine: []compile.Engine{compile.Auto, compile.Tables, compile.Search}[roll(3)], Assume: assumed, Threads: 1 + roll(3),
			Report: func(part compile.Part) { satisfiable[part.Output] = part.Satisfiable }}
		counts, err := compile.CountEach(ctx, f, outputs, options)
		require.NoError(t, err)
		exact, err := compile.ExactWeightEach(ctx, f, outputs, options)
		require.NoError(t, err)
		rounded, err := compile.WeightEach(ctx, f, outputs, options)
		require.NoError(t, err)
		for i, output := range outputs {
			models := oracle.Models(f.WithRoot(output), assumed...)
			weight := oracle.Weight(f.Vars(), models...)
			require.EqualValues(t, len(models), counts[i].Int64())
			require.Equal(t, len(models) > 0, satisfiable[i])
			require.Equal(t, weight.String(), exact[i].String())
			oracle.RequireClose(t, weight, rounded[i])
		}
	})
}

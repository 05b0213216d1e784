package contraction

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func unmetered(memory int64, threads int) Options {
	return Options{Memory: memory, Threads: threads, Meter: func(_, _ race.Cost) error { return nil }}
}

func evaluate[V any](t require.TestingT, f *formula.Formula, a algebra.Algebra[V], options Options) (V, error) {
	r, err := reduce.New(context.Background(), f, reduce.Question{Indifferent: a.Indifferent})
	require.NoError(t, err)
	value := a.Word(r.Fixed, r.Free)
	for _, part := range r.Parts {
		result, err := Run(part.Problem().Structure(), a, options)
		if err != nil {
			return value, err
		}
		value = a.Mul(a.Mul(value, result.Value), a.Word(part.Problem().Fixed, nil))
	}
	return value, nil
}

// withEachKernel runs a test on the fastest kernels, and on the portable ones.
func withEachKernel(t *testing.T, test func(t *testing.T)) {
	t.Run("fastest", test)
	fastSingles, fastPairs := singles, pairs
	defer func() { singles, pairs = fastSingles, fastPairs }()
	singles, pairs = portableSingles, portablePairs
	t.Run("portable", test)
}

// withLongClauses has a cluster over most variables, and short clauses within and beyond it.
func withLongClauses(roll oracle.Dice) *formula.Formula {
	c := &oracle.Clauses{NumVars: longestScope + 4}
	for range 1 + roll(3) {
		var clause []formula.Lit
		for v := range Var(longestScope + 1) {
			clause = append(clause, v.Lit(roll(2) == 0))
		}
		c.List = append(c.List, clause)
	}
	for range roll(16) {
		c.List = append(c.List, []formula.Lit{roll.Literal(c.NumVars), roll.Literal(c.NumVars), roll.Literal(c.NumVars)}[roll(2):])
	}
	return c.Formula()
}

func TestAgreesWithTruthTables(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) {
			f := roll.Narrow(t)
			memory := int64(1) << (9 + roll(12))
			switch roll(3) {
			case 0:
				f = roll.CNF(12, 10+roll(20), 2, 5)
			case 1:
				f, memory = withLongClauses(roll), 1<<20
			}
			if weighted, _ := roll.Question(f); !weighted.Vars().Projected() {
				f = weighted
			}
			options := unmetered(memory, 1+roll(3))
			want, exact := oracle.Weight(f.Vars(), oracle.Models(f)...), algebra.NewExact(f.Vars())
			got, err := evaluate(t, f, exact, options)
			if want.Sign() == 0 && errors.Is(err, errRange) {
				return
			}
			require.NoError(t, err)
			require.Equal(t, want.String(), exact.Rat(got).String())
			if !algebra.Cancels(f.Vars()) {
				rounded, err := evaluate(t, f, algebra.NewRounded(f.Vars()), options)
				require.NoError(t, err)
				oracle.RequireClose(t, want, rounded.Big())
			}
		})
	})
}

// Two clusters and a chain of short clauses between them are too many variables for a truth table.
func TestJoinsClusters(t *testing.T) {
	const length = longestScope + 2
	c := &oracle.Clauses{NumVars: 2*length + 2}
	for k := range Var(2) {
		var clause []formula.Lit
		for v := range Var(length) {
			clause = append(clause, (k*length + v).Lit(true))
		}
		c.List = append(c.List, clause, []formula.Lit{clause[0].Not(), (2*length + k).Lit(true)})
	}
	c.List = append(c.List, []formula.Lit{Var(2 * length).Lit(false), Var(2*length + 1).Lit(false)})
	const with, without = 1<<length - 1, 1<<(length-1) - 1 // a cluster's models, by its variable of the chain
	got, err := evaluate(t, c.Formula(), algebra.Count{}, unmetered(1<<20, 1))
	require.NoError(t, err)
	require.EqualValues(t, without*(without+2*with), got.Big().Int64())
}

// withWeights gives both literals of variables the same weights.
func withWeights(f *formula.Formula, yes, no *big.Rat) *formula.Formula {
	weights := map[formula.Lit]*big.Rat{}
	for v := range Var(f.Vars().Len()) {
		weights[v.Lit(true)], weights[v.Lit(false)] = yes, no
	}
	return f.WithVars(f.Vars().WithWeights(weights))
}

// A grid has tables that fill every loop of a product, and a count that needs several moduli.
func TestCountsGrids(t *testing.T) {
	f, want := oracle.Grid(14, 15)
	third := big.NewRat(1, 3)
	weighted := withWeights(f, third, big.NewRat(2, 3))
	exact := algebra.NewExact(weighted.Vars())
	weight, err := evaluate(t, weighted, exact, unmetered(1<<30, 1))
	require.NoError(t, err)
	withEachKernel(t, func(t *testing.T) {
		for _, options := range []Options{unmetered(1<<30, 1), unmetered(1<<20, 3)} {
			got, err := evaluate(t, f, algebra.Count{}, options)
			require.NoError(t, err)
			require.Equal(t, want.String(), got.Big().String())
			rounded, err := evaluate(t, weighted, algebra.NewRounded(weighted.Vars()), options)
			require.NoError(t, err)
			oracle.RequireClose(t, exact.Rat(weight), rounded.Big())
		}
	})
}

func TestKernelsAgreeOnWideFormulas(t *testing.T) {
	f, counts := oracle.Seeded(1).CNF(40, 56, 3, 3), map[string]bool{}
	withEachKernel(t, func(t *testing.T) {
		for _, memory := range []int64{1 << 19, 1 << 30} {
			got, err := evaluate(t, f, algebra.Count{}, unmetered(memory, 2))
			require.NoError(t, err)
			counts[got.Big().String()] = true
		}
	})
	require.Len(t, counts, 1)
}

// With long weights, even a slice in which every variable has a value seems worth a cut.
func TestSumsSlicesWithoutVariables(t *testing.T) {
	n := network{1, []table{{nil, []entry{2}}, {nil, []entry{2}}}}
	long := algebra.PowerOfTwo(100)
	slow := arithmetic{singles, 1e9, integers{values: []algebra.Int{{}, algebra.NewInt(1), long}, bound: 200}.sum}
	total, _, err := slow.total(n, unmetered(1<<20, 1))
	require.NoError(t, err)
	require.Equal(t, long.Mul(long).Big().String(), total.RatString())
}

func TestCubesPartitionTheModels(t *testing.T) {
	oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) {
		f, n := roll.CNF(9, 6+roll(20), 2, 4), 1+roll(40)
		r, err := reduce.New(context.Background(), f, reduce.Question{KeepParities: true})
		require.NoError(t, err)
		cubes, err := Cubes(r.Whole().Structure(), n, unmetered(1<<20, 1))
		require.NoError(t, err)
		require.LessOrEqual(t, len(cubes), n)
		var models [][]formula.Lit
		for _, cube := range cubes {
			models = append(models, oracle.Models(f, cube...)...)
		}
		require.ElementsMatch(t, oracle.Models(f), models)
	})
}

func TestRefusesWhatUnderflowCouldChange(t *testing.T) {
	// Every model has at least half of the variables false.
	f := withWeights(oracle.GridClauses(4, 10), big.NewRat(1, 1), big.NewRat(1, 1<<60))
	_, err := evaluate(t, f, algebra.NewRounded(f.Vars()), unmetered(1<<30, 1))
	require.ErrorIs(t, err, errRange)
}

func TestStopsWithItsMeter(t *testing.T) {
	options, left := unmetered(1<<30, 4), 3e8
	options.Meter = func(done, _ race.Cost) error {
		if left -= done; left < 0 {
			return context.Canceled
		}
		return nil
	}
	_, err := evaluate(t, oracle.Seeded(1).CNF(80, 200, 3, 3), algebra.Count{}, options)
	require.ErrorIs(t, err, context.Canceled)
}

// BenchmarkIndependentSets reports the counted work over the time, which should be near 1 on one thread.
func BenchmarkIndependentSets(b *testing.B) {
	c, roll := &oracle.Clauses{NumVars: 90}, oracle.Seeded(1)
	for i := range 3 * c.NumVars {
		c.List = append(c.List, []formula.Lit{Var(i / 3).Lit(false), Var((i/3 + 1 + roll(c.NumVars-1)) % c.NumVars).Lit(false)})
	}
	counted := 0.0
	options := Options{Memory: 1 << 30, Threads: runtime.GOMAXPROCS(0), Meter: func(done, _ race.Cost) error {
		counted += done
		return nil
	}}
	for b.Loop() {
		_, err := evaluate(b, c.Formula(), algebra.Count{}, options)
		require.NoError(b, err)
	}
	b.ReportMetric(counted/float64(b.Elapsed().Nanoseconds()), "counted/elapsed")
}

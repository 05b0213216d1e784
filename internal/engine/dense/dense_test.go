package dense_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/dense"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func unlimited(threads int) dense.Options {
	return dense.Options{CacheBytes: 1 << 24, Crew: race.NewCrew(threads), Meter: trial.Unmetered}
}

func try[V any](t require.TestingT, in *reduce.Problem, a algebra.Algebra[V], options dense.Options) (engine.Result[V], error) {
	p := trial.Clauses(t, in)
	return dense.Run(context.Background(), p, a, options)
}

func run[V any](t require.TestingT, f *formula.Formula, a algebra.Algebra[V], options dense.Options) engine.Result[V] {
	in, _ := trial.Problem(f, a)
	result, err := try(t, in, a, options)
	require.NoError(t, err)
	return result
}

func byDense[V any](t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) []V {
	result, err := try(t, in, a, unlimited(1))
	require.NoError(t, err)
	return []V{result.Value}
}

func TestAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 700, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Structured().Formula()
		if roll(5) == 0 {
			f = roll.Formula(8, 24)
		}
		f, _ = roll.Question(f)
		trial.RequireTruthTable(t, f, byDense, byDense)
	})
}

func midSized(seed int) *oracle.Clauses {
	switch roll := oracle.Seeded(seed); seed % 4 {
	case 0:
		return roll.Disguised(roll.Colouring(14, 30+roll(10), 4+roll(2)), roll(3))
	case 1:
		return roll.Disguised(roll.Placement(6, 7), roll(8))
	case 2:
		return roll.Disguised(roll.Colouring(50, 95, 3), 0)
	default:
		c := &oracle.Clauses{NumVars: 60}
		for range 200 + roll(50) {
			c.List = append(c.List, []formula.Lit{roll.Literal(60), roll.Literal(60), roll.Literal(60)})
		}
		return c
	}
}

func TestAgainstTheSearch(t *testing.T) {
	for seed := range 48 {
		f := midSized(seed).Formula()
		if seed%3 == 0 {
			f = f.WithVars(f.Vars().Project(f.Vars().Shown()[:18]...))
		}
		want, err := compile.Count(context.Background(), f, compile.Options{Engine: compile.Search, Threads: 1})
		require.NoError(t, err)
		forgetful := unlimited(1)
		forgetful.CacheBytes = 1 << 16
		for _, options := range []dense.Options{unlimited(1), forgetful} {
			require.Equal(t, want.String(), run(t, f, algebra.Count{}, options).Value.Big().String(), "seed %d", seed)
		}
	}
}

func TestSymmetryCountsPermutations(t *testing.T) {
	c := oracle.Dice(func(int) int { return 0 }).Placement(15, 15)
	c = oracle.Seeded(1).Disguised(c, 0)
	result := run(t, c.Formula(), algebra.Count{}, unlimited(1))
	require.Equal(t, new(big.Int).MulRange(1, 15).String(), result.Value.Big().String())
}

func TestThreadsAgreeAndStop(t *testing.T) {
	c := oracle.Seeded(2).Colouring(34, 138, 5)
	alone := run(t, c.Formula(), algebra.Count{}, unlimited(1))
	shared := run(t, c.Formula(), algebra.Count{}, unlimited(4))
	require.Equal(t, alone.Value, shared.Value)
	require.NotEqual(t, alone.Decisions, shared.Decisions, "too short for other threads to start")

	enough, options, reports := errors.New("enough"), unlimited(4), 0
	options.Meter = func(_, _ float64) error {
		if reports++; reports == 10 {
			return enough
		}
		return nil
	}
	in, _ := trial.Problem(c.Formula(), algebra.Count{})
	_, err := try(t, in, algebra.Count{}, options)
	require.ErrorIs(t, err, enough)
}

func TestLargeFormulasAreDeclined(t *testing.T) {
	c := oracle.Seeded(1).Definitions(10, 5000)
	in, _ := trial.Problem(c.Formula(), algebra.Count{})
	_, err := try(t, in, algebra.Count{}, unlimited(1))
	require.ErrorIs(t, err, formula.ErrTooLarge)
}

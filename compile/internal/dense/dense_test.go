package dense_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/compile/internal/dense"
	"github.com/cfsat/cfsat/compile/internal/simplify"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func problem(c *oracle.Clauses, vars *formula.Vars, indifferent func(formula.Var) bool) *simplify.Problem {
	p := &simplify.Problem{Variables: make([]simplify.Variable, c.NumVars)}
	for v := range formula.Var(c.NumVars) {
		switch {
		case !vars.IsShown(v):
			p.Variables[v].Hidden = true
		case indifferent(v):
			p.Spoken = append(p.Spoken, v.Lit(true))
		default:
			p.Variables[v].Speaks = []formula.Lit{v.Lit(true)}
		}
	}
	for _, clause := range c.List {
		p.Add(clause...)
	}
	return p
}

func unlimited(threads int) dense.Options {
	return dense.Options{CacheBytes: 1 << 24, Threads: threads, Meter: func(_, _ float64) error { return nil }}
}

func run[V any](t require.TestingT, c *oracle.Clauses, vars *formula.Vars, a algebra.Algebra[V], options dense.Options) dense.Result[V] {
	result, err := dense.Run(problem(c, vars, a.Indifferent), a, options)
	require.NoError(t, err)
	return result
}

func TestAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 700, func(t require.TestingT, roll oracle.Dice) {
		c := roll.Structured()
		f, _ := roll.Question(c.Formula())
		models := oracle.Models(f)
		counted := run(t, c, f.Vars(), algebra.Count{}, unlimited(1))
		require.Equal(t, big.NewInt(int64(len(models))).String(), counted.Value.Big().String())
		require.Equal(t, len(models) > 0, counted.Satisfiable)

		exact := algebra.NewExact(f.Vars())
		require.Equal(t, oracle.Weight(f.Vars(), models...).String(), exact.Rat(run(t, c, f.Vars(), exact, unlimited(1)).Value).String())

		recorder := rules.NewRecorder()
		set, err := recorder.Finish(run(t, c, f.Vars(), recorder, unlimited(1)).Value, f.Vars(), false)
		require.NoError(t, err)
		require.Equal(t, models, oracle.Sorted(count.All((*grammar.Grammar)(set))))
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
		c := midSized(seed)
		f := c.Formula()
		if seed%3 == 0 {
			f = f.WithVars(f.Vars().Project(f.Vars().Shown()[:18]...))
		}
		want, err := compile.Count(context.Background(), f, compile.Options{Engine: compile.Search, Threads: 1})
		require.NoError(t, err)
		forgetful := unlimited(1)
		forgetful.CacheBytes = 1 << 16
		for _, options := range []dense.Options{unlimited(1), forgetful} {
			require.Equal(t, want.String(), run(t, c, f.Vars(), algebra.Count{}, options).Value.Big().String(), "seed %d", seed)
		}
	}
}

func TestSymmetryCountsPermutations(t *testing.T) {
	c := oracle.Dice(func(int) int { return 0 }).Placement(15, 15)
	c = oracle.Seeded(1).Disguised(c, 0)
	result := run(t, c, oracle.Names(c.NumVars), algebra.Count{}, unlimited(1))
	require.Equal(t, new(big.Int).MulRange(1, 15).String(), result.Value.Big().String())
}

func TestThreadsAgreeAndStop(t *testing.T) {
	c := oracle.Seeded(2).Colouring(34, 138, 5)
	vars := oracle.Names(c.NumVars)
	alone := run(t, c, vars, algebra.Count{}, unlimited(1))
	shared := run(t, c, vars, algebra.Count{}, unlimited(4))
	require.Equal(t, alone.Value, shared.Value)
	require.NotEqual(t, alone.Decisions, shared.Decisions, "too short for other threads to start")

	enough, options, reports := errors.New("enough"), unlimited(4), 0
	options.Meter = func(_, _ float64) error {
		if reports++; reports == 10 {
			return enough
		}
		return nil
	}
	_, err := dense.Run(problem(c, vars, algebra.Count{}.Indifferent), algebra.Count{}, options)
	require.ErrorIs(t, err, enough)
}

func TestLargeFormulasAreDeclined(t *testing.T) {
	c := oracle.Seeded(1).Definitions(10, 5000)
	_, err := dense.Run(problem(c, oracle.Names(c.NumVars), algebra.Count{}.Indifferent), algebra.Count{}, unlimited(1))
	require.ErrorIs(t, err, formula.ErrTooLarge)
}

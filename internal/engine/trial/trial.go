// Package trial holds what the engines' tests share.
package trial

import (
	"context"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Memory is enough for any test.
const Memory = 1 << 30

// Unmetered never stops a run.
func Unmetered(_, _ race.Cost) error { return nil }

// Problem returns a whole formula as the engines take it, and the word that it leaves out.
func Problem[V any](f *formula.Formula, a algebra.Algebra[V]) (*reduce.Problem, V) {
	flat := rewrite.Flatten(rewrite.Fold(f, nil), rewrite.Merging{Parities: true})
	in := reduce.NewProblem(rewrite.Part{Formula: flat, Outer: oracle.Names(f.Vars().Len()).Shown()}, reduce.Question{Indifferent: a.Indifferent})
	return in, a.Word(in.Fixed, nil)
}

// Clauses returns the clauses of a problem.
func Clauses(t require.TestingT, in *reduce.Problem) *reduce.Clauses {
	clauses, err := in.Clauses(context.Background())
	require.NoError(t, err)
	return clauses
}

// Engine returns the value of a problem by each of its plans.
type Engine[V any] func(t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) []V

// RequireTruthTable checks an engine's count, weight and grammar.
func RequireTruthTable(t require.TestingT, f *formula.Formula, numbers Engine[algebra.Int], grammars Engine[rules.Symbol]) {
	models, exact := oracle.Models(f), algebra.NewExact(f.Vars())
	in, _ := Problem(f, algebra.Count{})
	for plan, value := range numbers(t, in, algebra.Count{}) {
		require.EqualValues(t, len(models), value.Big().Int64(), "plan %d: %v", plan, f)
	}
	in, word := Problem(f, exact)
	weight := oracle.Weight(f.Vars(), models...).String()
	for plan, value := range numbers(t, in, exact) {
		require.Equal(t, weight, exact.Rat(value.Mul(word)).String(), "plan %d: %v", plan, f)
	}
	recorder := rules.NewRecorder()
	in, _ = Problem(f, recorder)
	for plan, start := range grammars(t, in, recorder) {
		set, err := recorder.Finish(start, f.Vars(), false)
		require.NoError(t, err)
		require.Equal(t, models, oracle.Sorted(count.All((*grammar.Grammar)(set))), "plan %d: %v", plan, f)
	}
}

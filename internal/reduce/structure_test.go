package reduce_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func recovered(f *formula.Formula) *reduce.Structure {
	in, _ := trial.Problem(f, algebra.Count{})
	return in.Structure()
}

func TestGatesAreFoundInAnyOrder(t *testing.T) {
	var gates, found int
	for seed := range 100 {
		roll := oracle.Seeded(seed)
		clauses := oracle.Tseitin(t, roll.Circuit(30, 60))
		p := recovered(roll.Shuffled(clauses))
		gates, found = gates+clauses.Vars().Len()-30, found+len(p.Gates)
		numbers := p.Numbering()
		for i, g := range p.Gates {
			for _, input := range p.Inputs(i) {
				require.False(t, slices.ContainsFunc(p.Gates[i:], func(later reduce.Gate) bool { return later.Output == input }))
				require.True(t, numbers == nil || numbers[input] < numbers[g.Output])
			}
		}
		require.True(t, numbers == nil || slices.Equal(slices.Sorted(slices.Values(numbers)), clauses.Vars().Shown()))
	}
	require.Greater(t, found, gates*9/10)
}

func TestPairsAndAClauseAreOneGroup(t *testing.T) {
	p := recovered(oracle.Seeded(1).Shuffled(oracle.Parse(t, "a|b|c|d; -a|-b; -a|-c; -a|-d; -b|-c; -b|-d; -c|-d")))
	require.Len(t, p.Constraints, 1)
	least, most := p.Bounds(p.Constraints[0])
	require.Equal(t, []int{1, 1}, []int{least, most})
}

func TestRulesAsClausesKeepTheirWeight(t *testing.T) {
	changed := 0
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(6, 10)
		b, n := rewrite.Extend(f), f.Vars().Len()+3
		literal := func() formula.Ref { return roll.Literal(n).Ref() }
		rules := []formula.Ref{f.Root(), b.Between(roll(3), 1+roll(2), literal(), literal(), literal()).NotIf(roll(8) == 7)}
		for range 16 {
			rules = append(rules, b.Or(literal(), literal(), literal(), literal(), literal()))
		}
		f, _ = roll.Question(b.Build(oracle.Names(n), b.And(rules...)))
		in, _ := trial.Problem(f, algebra.Count{})
		clauses := trial.Clauses(t, in)
		if len(clauses.Variables) > 13 {
			return
		}
		var encoded formula.Builder
		variables := slices.SortedFunc(slices.Values(clauses.Variables), func(a, b reduce.Variable) int { return int(a.Origin - b.Origin) })
		clausal := reduce.ProblemOf(&encoded, clauses.Build(&encoded, func(v formula.Var) formula.Var { return clauses.Variables[v].Origin }), variables)
		shown := slices.DeleteFunc(formula.Numbered(len(clausal.Variables)).Shown(), func(v formula.Var) bool { return clausal.Variables[v].Hidden })
		vars := oracle.Names(len(clausal.Variables)).Project(shown...).WithWeights(f.Vars().Weights())
		require.Equal(t, oracle.Weight(f.Vars(), oracle.Models(f)...).String(), oracle.Weight(vars, oracle.Models(clausal.WithVars(vars))...).String())
		changed++
	})
	require.Greater(t, changed, 200)
}

func TestEliminationKeepsTheWeight(t *testing.T) {
	eliminated := 0
	oracle.Check(t, 3000, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Parities(3+roll(7), 2+roll(4)*roll(10)))
		flat := rewrite.Flatten(rewrite.Fold(f, nil), rewrite.Merging{Parities: true})
		rest, pivots := reduce.EliminateParities(context.Background(), flat, algebra.NewExact(f.Vars()).Indifferent)
		var fixed []formula.Lit
		occurring, err := rest.Occurrences()
		require.NoError(t, err)
		for _, pivot := range pivots {
			require.NotContains(t, occurring, pivot.Var)
			fixed = append(fixed, pivot.Lit(roll(2) == 1))
		}
		require.Equal(t, oracle.Weight(f.Vars(), oracle.Models(f)...).String(), oracle.Weight(f.Vars(), oracle.Models(rest, fixed...)...).String(), "%v", f)
		eliminated += len(pivots)
	})
	require.Greater(t, eliminated, 1000)
}

package reduce_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// modelsOf counts a problem in which no variable is required.
func modelsOf(in *reduce.Problem) int {
	var shown []formula.Var
	for v, variable := range in.Variables {
		if !variable.Hidden {
			shown = append(shown, formula.Var(v))
		}
	}
	return len(oracle.Models(in.WithVars(oracle.Names(len(in.Variables)).Project(shown...))))
}

func TestSettlingKeepsTheCountOfClausesAndParities(t *testing.T) {
	shrunk := 0
	oracle.Check(t, 600, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Parities(4+roll(5), 1+roll(4))
		if roll(2) == 0 {
			f = roll.Disguised(roll.Definitions(4, 5), 1+roll(3)).Formula()
		}
		f, _ = roll.Question(f)
		in, _ := trial.Problem(f, algebra.Count{})
		settled := in.Settled(context.Background())
		require.Equal(t, modelsOf(in), modelsOf(settled), "%v", f)
		shrunk += min(len(in.Variables)-len(settled.Variables), 1)
	})
	require.Greater(t, shrunk, 150)
}

func TestAnAssertedParityLeavesOnlyGates(t *testing.T) {
	in, _ := trial.Problem(oracle.Parse(t, "-g|a; -g|b; g|-a|-b; g <-> s; -h|s|c; h|-s; h|-c"), algebra.Count{})
	settled := in.Settled(context.Background())
	require.Len(t, settled.Structure().Circuit().Variables, 3)
}

func TestACircuitOverGroupsKeepsItsCount(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Circuit(7, 3+roll(6))
		b := rewrite.Extend(f)
		conjuncts := []formula.Ref{f.Root()}
		for range 1 + roll(3) {
			members := make([]formula.Ref, 2+roll(3))
			for i := range members {
				members[i] = roll.Literal(7).Ref()
			}
			conjuncts = append(conjuncts, b.Between(roll(2), 1+roll(5)/4, members...).NotIf(roll(8) == 0))
		}
		f, _ = roll.Question(b.Build(f.Vars(), b.And(conjuncts...)))
		in, _ := trial.Problem(f, algebra.Count{})
		require.Equal(t, modelsOf(in), modelsOf(in.Structure().Circuit()), "%v", f)
	})
}

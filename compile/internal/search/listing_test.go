package search

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile/internal/structure"
	"github.com/cfsat/cfsat/compile/internal/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func byListing[V any](t require.TestingT, in structure.Input, a algebra.Algebra[V]) []V {
	p, err := NewProblem(context.Background(), in, nil)
	require.NoError(t, err)
	if require.NoError(t, p.Simplify(context.Background())); p.Unsatisfiable {
		return []V{a.Zero()}
	}
	l := newListing(p)
	for complete := false; !complete; { // in many short turns
		complete, err = l.advance(40, &ledger{meter: trial.Unmetered})
		require.NoError(t, err)
	}
	return []V{valueOfListing(l, a)}
}

func TestListingAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Structured().Formula())
		trial.RequireTruthTable(t, f, byListing, byListing)
	})
}

func TestManyModelsAreNotListed(t *testing.T) {
	in, _ := trial.Input(oracle.Seeded(1).CNF(100, 100, 3, 3), algebra.Count{})
	p, err := NewProblem(context.Background(), in, nil)
	require.NoError(t, err)
	require.NoError(t, p.Simplify(context.Background()))
	require.Nil(t, newListing(p).solver)
}

package search

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/engine/trial"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func byListing[V any](t require.TestingT, in *reduce.Problem, a algebra.Algebra[V]) []V {
	p := trial.Clauses(t, in)
	if require.NoError(t, p.Reduce(context.Background(), reduce.ForSearch)); p.Unsatisfiable {
		return []V{a.Zero()}
	}
	l := newListing(p)
	for complete := false; !complete; { // in many short turns
		var err error
		complete, err = l.advance(40, &workMeter{crew: race.NewCrew(1), meter: trial.Unmetered})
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
	in, _ := trial.Problem(oracle.Seeded(1).CNF(100, 100, 3, 3), algebra.Count{})
	p := trial.Clauses(t, in)
	require.NoError(t, p.Reduce(context.Background(), reduce.ForSearch))
	require.Nil(t, newListing(p).solver)
}

package compile_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestABudgetEndsASearch(t *testing.T) {
	f, options := oracle.Seeded(1).Placement(7, 7).Formula(), compile.Options{Engine: compile.Search, Threads: 1}
	_, err := compile.Count(race.Budgeted(context.Background(), 1e3), f, options)
	require.ErrorIs(t, err, race.ErrOverBudget)
	models, err := compile.Count(race.Budgeted(context.Background(), 1e12), f, options)
	require.NoError(t, err)
	want, err := compile.Count(context.Background(), f, compile.Options{Engine: compile.Tables})
	require.NoError(t, err)
	require.Equal(t, want, models)
}

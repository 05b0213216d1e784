package testgen_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/testgen"
)

var shapes = []testgen.Shape{testgen.Random, testgen.Flat, testgen.Deep, testgen.CNF}

func TestFormulasAreAsAsked(t *testing.T) {
	oracle.Check(t, 2000, func(t require.TestingT, roll oracle.Dice) {
		options := testgen.Options{Length: 1 + roll(80), Shape: shapes[roll(4)], Seed: uint64(roll(1000))}
		options.Vars = 1 + roll(options.Length)
		options.Crossings = roll(2) * roll(max(1, min(options.Vars, options.Length-options.Vars)))
		f, err := testgen.Generate(options)
		require.NoError(t, err)
		sequence, err := f.Occurrences()
		require.NoError(t, err)
		require.Len(t, sequence, options.Length)
		slices.Sort(sequence)
		require.Len(t, slices.Compact(sequence), options.Vars)
		o, err := order.Of(f)
		require.NoError(t, err)
		require.Equal(t, options.Crossings > 0, o.Crossing() != nil, "%v", f)
		if options.Vars <= 8 {
			require.NotEmpty(t, oracle.Models(f))
			require.NotEmpty(t, oracle.Models(f.Not()))
		}
		again, err := testgen.Generate(options)
		require.NoError(t, err)
		require.Equal(t, f.String(), again.String())
	})
}

func TestShapesHaveTheThesisStateCounts(t *testing.T) {
	for shape, want := range map[testgen.Shape]float64{testgen.Deep: 1_623_105, testgen.Flat: 15_077} {
		f, err := testgen.Generate(testgen.Options{Length: 6000, Vars: 600, Shape: shape})
		require.NoError(t, err)
		require.InEpsilon(t, want, oracle.PDA(t, f).Automaton().NumStates(), 0.1)
		require.Equal(t, shape == testgen.Deep, slices.Contains([]byte(f.String()), '('))
	}
}

func TestImpossibleOptions(t *testing.T) {
	for _, options := range []testgen.Options{
		{}, {Length: testgen.MaxLength + 1}, {Length: 3, Vars: 4}, {Length: 4, Vars: 3, Crossings: 1}, {Length: 4, Shape: "round"},
	} {
		_, err := testgen.Generate(options)
		require.Error(t, err, "%+v", options)
	}
}

package formula_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func ExampleBuilder() {
	rain, wet := formula.Var(0), formula.Var(1)
	var b formula.Builder
	f := b.Build(formula.Named("rain", "wet grass"), b.And(rain.Ref(), b.Implies(rain.Ref(), wet.Ref())))
	fmt.Println(f)
	fmt.Println(f.Eval([]bool{true, true}))
	// Output:
	// rain & (-rain | "wet grass")
	// true
}

func TestEvalAgreesWithRecursion(t *testing.T) {
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(5, 20)
		for values := range oracle.Words(f.Vars().Len()) {
			require.Equal(t, oracle.Holds(f, func(v formula.Var) bool { return values[v] }), f.Eval(values))
		}
	})
}

func TestPrintedFormulaReadsBack(t *testing.T) {
	names := formula.Named("a", "AND", "two words", "1st", `q"uo\te`, "año")
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(names.Len(), 20).WithVars(names)
		read := oracle.Parse(t, f.String())
		for values := range oracle.Words(names.Len()) {
			require.Equal(t, f.Eval(values), oracle.Holds(read, func(v formula.Var) bool {
				original, _ := names.Lookup(read.Vars().Name(v))
				return values[original]
			}), "%v", f)
		}
	})
}

func TestSharedGatesAreNotUnfoldedWithoutLimit(t *testing.T) {
	var b formula.Builder
	root := formula.Var(0).Ref()
	for range 100 {
		root = b.Xor(root, root)
	}
	f := b.Build(formula.Named("a"), root)
	_, err := f.Occurrences()
	require.ErrorIs(t, err, formula.ErrTooLarge)
	require.Contains(t, f.String(), "too large")
	require.False(t, f.Eval([]bool{true}))
}

func TestUnnamedVariablesGoByNumber(t *testing.T) {
	vars := formula.Numbered(3, "", "b")
	for name, want := range map[string]bool{"1": true, "b": true, "3": true, "2": false, "4": false, "01": false, "": false} {
		_, found := vars.Lookup(name)
		require.Equal(t, want, found, name)
	}
}

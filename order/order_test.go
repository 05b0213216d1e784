package order_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/parser"
	"github.com/cfsat/cfsat/testgen"
)

func ExampleRepair() {
	doc, _ := parser.Parse("(x1 | x2) & (-x1 | -x2)", parser.Options{})
	o, _ := order.Of(doc.Formula)
	fmt.Println(o.Crossing())
	fmt.Println(order.Repair(doc.Formula))
	// Output:
	// the order is not context-free: "x1" and "x2" cross
	// (x2 | x1) & (-x1 | -x2) true
}

func orderOf(t require.TestingT, f *formula.Formula) *order.Order {
	o, err := order.Of(f)
	require.NoError(t, err)
	return o
}

// crosses is the definition: some a..b..a..b.
func crosses(s []formula.Var) bool {
	for i := range s {
		for j := i + 1; j < len(s); j++ {
			if k := slices.Index(s[j:], s[i]); k > 0 && slices.Contains(s[j+k:], s[j]) {
				return true
			}
		}
	}
	return false
}

func TestClasses(t *testing.T) {
	o := orderOf(t, oracle.Parse(t, "x1 | x2 & (x3 | x2) & x1 & x1"))
	var classes []string
	for i := range o.Len() {
		classes = append(classes, o.Class(i).String())
	}
	require.Equal(t, []string{"first", "first", "only", "last", "middle", "last"}, classes)
	require.Equal(t, 5, orderOf(t, oracle.Parse(t, "x1 | x2 & (x3 | x2) & x1")).Len())
	require.Nil(t, orderOf(t, oracle.Parse(t, "(x1 | x2) & (-x2 | -x1)")).Crossing())
}

func TestCrossingIsFoundAndCarryingRemovesIt(t *testing.T) {
	oracle.Check(t, 3000, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(10, 16)
		sequence, err := f.Occurrences()
		require.NoError(t, err)
		o := orderOf(t, f)
		require.Equal(t, crosses(sequence), o.Crossing() != nil)
		if c := o.Crossing(); c != nil {
			require.True(t, slices.IsSorted(c.Occurrences[:]))
			for i, at := range c.Occurrences {
				require.Equal(t, c.Names[i%2], f.Vars().Name(sequence[at]))
			}
		}
		carried := o.Carrying().Carried()
		require.False(t, crosses(slices.DeleteFunc(sequence, func(v formula.Var) bool { return slices.Contains(carried, v) })))
	})
}

func TestCarryingFindsPlantedCrossings(t *testing.T) {
	for seed := range uint64(20) {
		f, err := testgen.Generate(testgen.Options{Length: 2000, Crossings: 4, Seed: seed})
		require.NoError(t, err)
		require.LessOrEqual(t, len(orderOf(t, f).Carrying().Carried()), 5)
	}
}

// alternating returns a tree in which no gate could be merged with its parent.
func alternating(b *formula.Builder, roll oracle.Dice, vars, length int, op formula.Op) formula.Ref {
	if length == 1 {
		return roll.Literal(vars).Ref()
	}
	var operands []formula.Ref
	for left := length; left > 0; {
		size := left
		if len(operands) < 3 {
			size = 1 + roll(min(left, length-1, 4))
		}
		operands, left = append(operands, alternating(b, roll, vars, size, formula.And+formula.Or-op)), left-size
	}
	return b.Gate(op, operands...)
}

// nests tries every order of the pending groups of operands after a prefix.
func nests(f *formula.Formula, prefix []formula.Var, groups [][]formula.Ref) bool {
	if crossed := crosses(prefix); crossed || len(groups) == 0 {
		return !crossed
	}
	if len(groups[0]) == 0 {
		return nests(f, prefix, groups[1:])
	}
	for i, next := range groups[0] {
		rest := append([][]formula.Ref{slices.Delete(slices.Clone(groups[0]), i, i+1)}, groups[1:]...)
		if next.IsLit() && nests(f, append(slices.Clip(prefix), next.Lit().Var()), rest) ||
			!next.IsLit() && nests(f, prefix, append([][]formula.Ref{f.Operands(next)}, rest...)) {
			return true
		}
	}
	return false
}

func TestRepairSucceedsExactlyWhenBruteForceDoes(t *testing.T) {
	outcomes := map[bool]int{}
	oracle.Check(t, 1500, func(t require.TestingT, roll oracle.Dice) {
		var b formula.Builder
		vars := 3 + roll(3)
		f := b.Build(oracle.Names(vars), alternating(&b, roll, vars, 6+roll(7), formula.And))
		_, ok := order.Repair(f)
		require.Equal(t, nests(f, nil, [][]formula.Ref{{f.Root()}}), ok, "%v", f)
		outcomes[ok]++
	})
	require.Greater(t, min(outcomes[true], outcomes[false]), 100)
}

func TestRepairKeepsTheModels(t *testing.T) {
	oracle.Check(t, 2000, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(7, 16)
		if repaired, ok := order.Repair(f); ok {
			require.Nil(t, orderOf(t, repaired).Crossing(), "%v", f)
			require.Equal(t, oracle.Models(f), oracle.Models(repaired))
		}
	})
}

func TestRepairUndoesAnyShuffle(t *testing.T) {
	for seed := range 200 {
		f, err := testgen.Generate(testgen.Options{Length: 600, Vars: 50 + seed, Seed: uint64(seed)})
		require.NoError(t, err)
		var b formula.Builder
		roll := oracle.Seeded(seed)
		for i := 1; i < f.NumGates(); i++ {
			operands := slices.Clone(f.Operands(formula.GateRef(i)))
			if roll(2) == 1 {
				slices.Reverse(operands)
			}
			b.Like(f, formula.GateRef(i), operands...)
		}
		repaired, ok := order.Repair(b.Build(f.Vars(), f.Root()))
		require.True(t, ok)
		require.Nil(t, orderOf(t, repaired).Crossing())
	}
}

package cutsets

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// bruteForce returns the minimal sets as bit masks, in rising order.
func bruteForce(f *formula.Formula, options Options) []uint {
	var assumed []formula.Lit
	for v, value := range options.Fixed {
		assumed = append(assumed, v.Lit(value))
	}
	var all []uint
	for _, model := range oracle.Models(f, assumed...) {
		var mask uint
		for _, l := range model {
			if _, fixed := options.Fixed[l.Var()]; !fixed && !l.Negated() {
				mask |= 1 << l.Var()
			}
		}
		all = append(all, mask)
	}
	return minimalAmong(all, options.MaxOrder)
}

func minimalAmong(all []uint, maxOrder int) (minimal []uint) {
	slices.Sort(all)
	for _, mask := range all {
		small := maxOrder < 0 || bits.OnesCount(mask) <= maxOrder
		if small && !slices.ContainsFunc(minimal, func(part uint) bool { return part&^mask == 0 }) {
			minimal = append(minimal, mask)
		}
	}
	return minimal
}

// faultTree returns shared gates that mostly alternate, with one operand in so many negated.
func faultTree(roll oracle.Dice, events, negations int) *formula.Formula {
	var b formula.Builder
	var layer []formula.Ref
	for v := range formula.Var(events) {
		layer = append(layer, v.Ref())
	}
	for depth, width := range []int{8, 5, 3, 1} {
		next := make([]formula.Ref, width)
		for i := range next {
			operands := make([]formula.Ref, 2+roll(3))
			for j := range operands {
				operands[j] = layer[roll(len(layer))].NotIf(negations > 0 && roll(negations) == 0)
			}
			if next[i] = b.Gate(formula.Op(1-depth%2), operands...); roll(4) == 0 {
				next[i] = b.Between(2, len(operands), operands...)
			}
		}
		layer = next
	}
	return b.Build(oracle.Names(events), layer[0])
}

// withModules replaces each variable by a gate over two or three of its own.
func withModules(roll oracle.Dice, f *formula.Formula) *formula.Formula {
	var b formula.Builder
	var events formula.Var
	fresh := func() formula.Ref { events++; return (events - 1).Ref().NotIf(roll(12) == 0) }
	inputs, gates := make([]formula.Ref, f.Vars().Len()), make([]formula.Ref, f.NumGates())
	for v := range inputs {
		if inputs[v] = b.Gate(formula.Op(roll(2)), fresh(), fresh()); v < 2 {
			inputs[v] = b.Gate(formula.Op(roll(2)), fresh(), inputs[v])
		}
	}
	image := func(r formula.Ref) formula.Ref {
		if r.IsLit() {
			return inputs[r.Lit().Var()].NotIf(r.Negated())
		}
		return gates[r.Gate()].NotIf(r.Negated())
	}
	for i := range gates {
		var operands []formula.Ref
		for _, operand := range f.Operands(formula.GateRef(i)) {
			operands = append(operands, image(operand))
		}
		gates[i] = b.Like(f, formula.GateRef(i), operands...)
	}
	return b.Build(oracle.Names(int(events)), image(f.Root()))
}

func problem(roll oracle.Dice) (*formula.Formula, Options) {
	f, options := faultTree(roll, 10, roll(3)*4), Options{Fixed: map[formula.Var]bool{}, MaxOrder: -1, Memory: 1 << 24}
	switch roll(4) {
	case 0:
		f = roll.Formula(7, 25)
	case 1:
		f = withModules(roll, faultTree(roll, 4, roll(3)*4))
	}
	if roll(3) == 0 {
		var assumed []formula.Lit
		f, assumed = roll.Question(f)
		for _, l := range assumed {
			options.Fixed[l.Var()] = !l.Negated()
		}
	}
	if roll(3) == 0 {
		options.MaxOrder = roll(5)
	}
	return f, options
}

func TestAgainstBruteForce(t *testing.T) {
	ctx, seen, truncations := context.Background(), 0, 0
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		f, options := problem(roll)
		want := bruteForce(f, options)
		probabilities, kinds := make([]*big.Rat, f.Vars().Len()), int64(1+roll(10))
		for v := range probabilities {
			probabilities[v] = big.NewRat(int64(roll(int(kinds)+1)), kinds)
		}
		probability := func(mask uint) *big.Rat {
			p := big.NewRat(1, 1)
			for ; mask != 0; mask &= mask - 1 {
				p.Mul(p, probabilities[bits.TrailingZeros(mask)])
			}
			return p
		}
		cutoff := new(big.Rat)
		if len(want) > 0 && roll(2) == 0 {
			cutoff = probability(want[roll(len(want))])
		}
		want = slices.DeleteFunc(want, func(mask uint) bool { return probability(mask).Cmp(cutoff) < 0 })
		options.Probabilities = probabilities
		options.Cutoff, _ = cutoff.Float64()
		family, err := Find(ctx, f, options)
		require.NoError(t, err)
		if s := newSearch(f, options); isMonotone(s.formula) { // on formulas this small, a diagram always wins the race
			s.order = oracle.Names(f.Vars().Len()).Shown()
			for _, b := range s.budgets() {
				if roll(2) == 0 {
					require.NoError(t, s.truncate(b, func(_, _ float64) error { return nil }))
					family, truncations = s.family(), truncations+1
				}
			}
		}
		count, err := family.Count(ctx)
		require.NoError(t, err)
		require.EqualValues(t, len(want), count.Int64())
		count, err = family.rank().count(ctx, roll(80))
		require.NoError(t, err)
		require.EqualValues(t, len(want), count.Int64())

		var got []uint
		require.NoError(t, family.rank().each(ctx, 1+roll(8), 1+roll(60), func(found []formula.Var) bool {
			var mask uint
			for _, v := range found {
				mask |= 1 << v
			}
			got = append(got, mask)
			return true
		}))
		require.True(t, slices.IsSortedFunc(got, func(a, b uint) int { return probability(b).Cmp(probability(a)) }))
		require.ElementsMatch(t, want, got)
		seen += len(got)
	})
	require.Greater(t, seen, 2000)
	require.Greater(t, truncations, 100)
}

// redundant needs one of two events from each of some trains.
func redundant(t *testing.T, trains int, cutoff float64) *Family {
	var text strings.Builder
	var probabilities []*big.Rat
	for i := range trains {
		fmt.Fprintf(&text, "a%d | b%[1]d\n", i)
		probabilities = append(probabilities, big.NewRat(1, 2), big.NewRat(1, 20))
	}
	family, err := Find(t.Context(), oracle.Parse(t, text.String()), Options{MaxOrder: -1, Cutoff: cutoff, Probabilities: probabilities, Memory: 1 << 24})
	require.NoError(t, err)
	return family
}

func TestFarTooManyToList(t *testing.T) {
	family := redundant(t, 200, 0)
	count, err := family.Count(t.Context())
	require.NoError(t, err)
	require.Equal(t, new(big.Int).Lsh(big.NewInt(1), 200), count)
	count, err = redundant(t, 200, 0x1p-200/1000).Count(t.Context())
	require.NoError(t, err)
	require.EqualValues(t, 1+200+200*199/2+200*199*198/6, count.Int64())

	ctx, cancel := context.WithCancel(t.Context())
	var byRareEvents [4]int
	err = family.Each(ctx, func(found []formula.Var) bool {
		rare := 0
		for _, v := range found {
			rare += int(v % 2)
		}
		if byRareEvents[rare]++; rare == 3 {
			cancel()
		}
		return true
	})
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, []int{1, 200, 200 * 199 / 2}, byRareEvents[:3])
}

func TestLimits(t *testing.T) {
	f := oracle.Seeded(1).CNF(100, 200, 3, 3)
	_, err := Find(t.Context(), f, Options{MaxOrder: -1, Memory: 1 << 16})
	require.ErrorIs(t, err, formula.ErrTooLarge)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Find(ctx, f, Options{MaxOrder: -1, Memory: 1 << 30})
	require.ErrorIs(t, err, context.Canceled)
}

func TestTruncationWhereNoDiagramFits(t *testing.T) {
	const events = 150
	var b formula.Builder
	roll, pairs := oracle.Seeded(1), map[[2]int]bool{}
	var ways []formula.Ref
	for range 600 {
		i, j, k := roll(50), 50+roll(50), 100+roll(50)
		operands := []formula.Ref{formula.Var(i).Ref(), formula.Var(j).Ref(), formula.Var(k).Ref()}
		if roll(2) == 0 {
			operands, pairs[[2]int{i, j}] = operands[:2], true
		}
		ways = append(ways, b.And(operands...))
	}
	f := b.Build(oracle.Names(events), b.Or(ways...))
	chances := slices.Repeat([]*big.Rat{big.NewRat(1, 10)}, events)
	for _, options := range []Options{{MaxOrder: 2}, {MaxOrder: -1, Cutoff: 0.01, Probabilities: chances}} {
		options.Memory = 1 << 24
		family, err := Find(t.Context(), f, options)
		require.NoError(t, err)
		count, err := family.Count(t.Context())
		require.NoError(t, err)
		require.EqualValues(t, len(pairs), count.Int64())
	}
}

// Several orders race, and those that lose are stopped while they quantify the hidden variables.
func TestOrdersThatLoseLeaveNothingBehind(t *testing.T) {
	for seed := range 12 {
		f := oracle.Seeded(seed).CNF(30, 60, 3, 3)
		f = f.WithVars(f.Vars().Project(f.Vars().Shown()[:10]...))
		g, err := compile.Grammar(t.Context(), f, compile.Options{Engine: compile.Search})
		require.NoError(t, err)
		var masks []uint
		for model := range count.All(g) {
			var mask uint
			for _, l := range model {
				mask |= uint(1^l&1) << l.Var()
			}
			masks = append(masks, mask)
		}
		family, err := Find(t.Context(), f, Options{MaxOrder: -1, Memory: 1 << 28})
		require.NoError(t, err)
		got, err := family.Count(t.Context())
		require.NoError(t, err)
		require.EqualValues(t, len(minimalAmong(masks, -1)), got.Int64(), "seed %d", seed)
	}
}

// Only once n is known to be in no set does h occur with one sign.
func TestAHiddenVariableIsNeverTruncatedAsAnEvent(t *testing.T) {
	f := oracle.Parse(t, "(a & h | a & b) & (-n | -h)")
	var shown []formula.Var
	for _, name := range []string{"a", "b", "n"} {
		v, _ := f.Vars().Lookup(name)
		shown = append(shown, v)
	}
	require.False(t, isMonotone(newSearch(f.WithVars(f.Vars().Project(shown...)), Options{}).formula))
}

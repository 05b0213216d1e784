package plan

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// simulated returns the value of a formula, with each part simulated.
func simulated[V any](t *testing.T, f *formula.Formula, a algebra.Algebra[V], assumed []formula.Lit) V {
	c := newCompilation(t.Context(), f, a, Options{Assume: assumed, Threads: 2})
	r, err := c.reduce(f)
	require.NoError(t, err)
	value := a.Word(r.Fixed, r.Free)
	for _, part := range r.Parts {
		k := &partRace[V]{compilation: c, problem: part.Problem()}
		require.NoError(t, k.simulation().Run(c.meter))
		value = a.Mul(value, k.value)
	}
	return value
}

func TestSimulationAgreesWithTruthTables(t *testing.T) {
	oracle.Check(t, 300, func(rt require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question([]*formula.Formula{roll.Formula(12, 40), roll.Circuit(10, 12), roll.Rules(13)}[roll(3)])
		models, exact := oracle.Models(f, assumed...), algebra.NewExact(f.Vars())
		require.EqualValues(rt, len(models), simulated(t, f, algebra.Count{}, assumed).Big().Int64(), "%v", f)
		require.Equal(rt, oracle.Weight(f.Vars(), models...).String(), exact.Rat(simulated(t, f, exact, assumed)).String(), "%v", f)
		recorder := rules.NewRecorder()
		set, err := recorder.Finish(simulated(t, f, recorder, assumed), f.Vars(), false)
		require.NoError(rt, err)
		require.Equal(rt, models, oracle.Sorted(count.All((*grammar.Grammar)(set))), "%v", f)
	})
}

// multiplier returns the digits of a product. name may put a variable in place of each gate.
func multiplier(b *formula.Builder, width int, name func(formula.Ref) formula.Ref) []formula.Ref {
	and := func(x, y formula.Ref) formula.Ref { return name(b.And(x, y)) }
	or := func(x, y formula.Ref) formula.Ref { return and(x.Not(), y.Not()).Not() }
	xor := func(x, y formula.Ref) formula.Ref { return or(and(x, y.Not()), and(x.Not(), y)) }
	digits := slices.Repeat([]formula.Ref{formula.False}, 2*width)
	for i := range width {
		carry := formula.False
		for j := range width {
			term := and(formula.Var(i).Ref(), formula.Var(width+j).Ref())
			half := xor(digits[i+j], term)
			digits[i+j], carry = xor(half, carry), or(and(digits[i+j], term), and(half, carry))
		}
		digits[i+width] = carry
	}
	return digits
}

// productsWith counts the pairs of factors whose product has a digit.
func productsWith(width, digit int, allowed func(x int) bool) *big.Int {
	count := 0
	for x := range 1 << width {
		for y := 0; y < 1<<width && allowed(x); y++ {
			count += x * y >> digit & 1
		}
	}
	return big.NewInt(int64(count))
}

func TestAMultiplierInClausesIsSimulated(t *testing.T) {
	const width = 11
	var b formula.Builder
	var clauses []formula.Ref
	next := formula.Var(2 * width)
	digits := multiplier(&b, width, func(gate formula.Ref) formula.Ref {
		output, inputs := next.Ref(), b.Build(nil, gate).Operands(gate)
		clauses = append(clauses, b.Or(output.Not(), inputs[0]), b.Or(output.Not(), inputs[1]), b.Or(output, inputs[0].Not(), inputs[1].Not()))
		next++
		return output
	})
	f := b.Build(formula.Numbered(int(next)), b.And(append(clauses, digits[width+1])...))
	var paths []Path
	got, err := Evaluate(t.Context(), f, algebra.Count{}, Options{Report: func(p Part) { paths = append(paths, p.Path) }})
	require.NoError(t, err)
	require.Equal(t, productsWith(width, width+1, func(int) bool { return true }), got.Big())
	require.Contains(t, paths, bySimulation)
}

func TestOutputsAreSimulatedTogether(t *testing.T) {
	const width = 11
	var b formula.Builder
	digits := multiplier(&b, width, func(gate formula.Ref) formula.Ref { return gate })
	f := b.Build(formula.Numbered(2*width), formula.True)
	for _, threads := range []int{1, 3} {
		var reasons []string
		counts := make([]*big.Int, len(digits))
		options := Options{Threads: threads, Assume: []formula.Lit{formula.Var(0).Lit(true)}, Report: func(p Part) { reasons = append(reasons, p.Reason) }}
		require.NoError(t, EvaluateEach(t.Context(), f, digits, algebra.Count{}, options, func(i int, count algebra.Int) { counts[i] = count.Big() }))
		for digit, count := range counts {
			require.Equal(t, productsWith(width, digit, func(x int) bool { return x%2 == 1 }), count, "digit %d", digit)
		}
		if threads == 1 {
			require.Contains(t, reasons, "the outputs are simulated together")
		}
	}
}

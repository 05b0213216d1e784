package stochastic

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/source"
)

var nowhere = (&source.File{Name: "model"}).At(0)

func number(x float64) *Expr { return Constant(fromFloat(x)) }

// of applies an operation to numbers, and then to some further expressions.
func of(tag string, numbers []float64, more ...*Expr) *Expr {
	var arguments []*Expr
	for _, x := range numbers {
		arguments = append(arguments, number(x))
	}
	return Apply(nowhere, tag, append(arguments, more...)...)
}

func TestDrawsHaveTheirMoments(t *testing.T) {
	const trials = 40_000
	sigma := math.Log(3) / 1.6448536269514722
	shared := of("uniform-deviate", []float64{0, 1})
	for e, variance := range map[*Expr]float64{
		of("uniform-deviate", []float64{1, 4}):         0.75,
		of("normal-deviate", []float64{1, 2}):          4,
		of("gamma-deviate", []float64{3, 2}):           12,
		of("gamma-deviate", []float64{0.5, 2}):         2,
		of("beta-deviate", []float64{0.5, 2}):          1 / (6.25 * 3.5),
		of("beta-deviate", []float64{0.001, 0.001}):    0.25,
		of("lognormal-deviate", []float64{2, 3, 0.95}): 4 * math.Expm1(sigma*sigma),
		of("lognormal-deviate", []float64{0, 0.5}):     math.Expm1(0.25) * math.Exp(0.25),
		of("histogram", []float64{1, 2, 4, 5, 8}):      3,
		of("add", nil, shared, shared):                 4.0 / 12,
		of("normal-deviate", nil, shared, number(0.5)): 1.0/12 + 0.25,
	} {
		run, mean := NewProgram(Random, []*Expr{e}).NewRun(1), toFloat(e.Value)
		var sum, squares float64
		for trial := range trials {
			require.NoError(t, run.Draw(1, trial, 1))
			sum, squares = sum+run.Values(0)[0], squares+(run.Values(0)[0]-mean)*(run.Values(0)[0]-mean)
		}
		require.InDelta(t, mean, sum/trials, 4*math.Sqrt(variance/trials), e.tag)
		require.InEpsilon(t, variance, squares/trials, 0.08, e.tag)
	}
}

func TestOtherTimesAgreeWithExactValues(t *testing.T) {
	all := func(time *Expr) []*Expr {
		return []*Expr{
			of("exponential", []float64{1e-3}, time), of("GLM", []float64{0.1, 1e-3, 0.1}, time), of("Weibull", []float64{50, 2, 10}, time),
			of("periodic-test", []float64{1e-3, 0.1, 0.3}, time), of("periodic-test", []float64{1e-3, 0.5, 10, 5}, time),
			of("periodic-test", []float64{1e-3, 2e-3, 0.1, 10, 5, 0.01, 2, 0, 0.9, 0.02}, time),
			of("sub", []float64{1}, of("exp", nil, of("mul", []float64{-1e-20}, time))),
			of("ite", nil, of("gt", nil, time, number(0)), of("div", []float64{1}, time), number(7)),
			of("mod", nil, time, number(0.3)), of("uniform-deviate", []float64{0}, time), of("pow", []float64{0.5}, time),
		}
	}
	run := NewProgram(Timed, all(MissionTime(100))).NewRun(1)
	for _, hours := range []float64{0, 0.3, 0.6, 0.7, 5, 6, 7, 15, 15.5, 17, 25, 99.9} {
		require.NoError(t, run.At(hours))
		for i, e := range all(MissionTime(hours)) {
			require.InDelta(t, toFloat(e.Value), run.Values(i)[0], 1e-11*toFloat(e.Value), "%s at %v", e.tag, hours)
		}
	}
}

func TestExponentiate(t *testing.T) {
	for x := -210.0; x < 210; x += 0.0137 {
		values := []float64{x}
		exponentiate(values)
		require.InEpsilon(t, math.Exp(x), values[0], 1e-13)
	}
}

func TestJumps(t *testing.T) {
	time := MissionTime(30)
	p := NewProgram(Timed, []*Expr{of("periodic-test", []float64{1e-3, 2e-3, 0.1, 20, 5, 0.01, 2, 0, 0.9, 0.02}, time),
		of("periodic-test", []float64{1e-3, 6, 0}, of("div", nil, time, number(2)))})
	jumps, _ := p.Jumps(30, 10)
	require.Equal(t, []float64{0, 5, 7, 12, 24, 25, 27}, jumps)
	_, few := p.Jumps(3000, 10)
	require.False(t, few)
}

func TestBadDraws(t *testing.T) {
	wide := of("normal-deviate", []float64{0.5, 100})
	run := NewProgram(Random, []*Expr{Probability(nowhere, wide)}).NewRun(1)
	require.NoError(t, run.Draw(1, 1, 1))
	require.Contains(t, []float64{0, 1}, run.Values(0)[0])
	require.Equal(t, 1, run.Clipped)
	for want, e := range map[string]*Expr{
		"<sqrt> has no finite value":              of("sqrt", nil, of("sub", []float64{1}, of("abs", nil, wide))),
		"<div> has no finite value":               of("ite", nil, of("eq", []float64{0.5}, wide), number(1), of("div", []float64{1, 0})),
		"<lognormal-deviate> has no finite value": of("lognormal-deviate", []float64{0.1, 3, 95}),
	} {
		require.NotNil(t, e.Value)
		require.ErrorContains(t, NewProgram(Random, []*Expr{Probability(nowhere, e)}).NewRun(1).Draw(1, 1, 1), want)
	}
}

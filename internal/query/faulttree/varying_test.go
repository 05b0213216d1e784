package faulttree_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/faulttree"
	"github.com/cfsat/cfsat/internal/testing/querytest"
)

const hours = "<system-mission-time/>"

func floats(values ...float64) (text string) {
	for _, x := range values {
		text += fmt.Sprintf(`<float value="%v"/>`, x)
	}
	return text
}

// both is a top event that needs two events with the same expression.
func both(expression string) string {
	return strings.ReplaceAll(`<opsa-mef><define-gate name="top"><and><basic-event name="a"/><basic-event name="b"/></and></define-gate>
		<define-basic-event name="a">?</define-basic-event><define-basic-event name="b">?</define-basic-event></opsa-mef>`, "?", expression)
}

func TestAveragesAgreeWithIntegrals(t *testing.T) {
	squared := func(x float64) float64 { return 1 + 2*math.Expm1(-x)/x - math.Expm1(-2*x)/(2*x) } // the mean of (1 - exp(-t))^2 up to x
	for expression, want := range map[string]float64{
		"<exponential>" + floats(1e-4) + hours + "</exponential>":                squared(0.876),
		"<exponential>" + floats(1) + hours + "</exponential>":                   squared(8760),
		"<periodic-test>" + floats(1e-3, 24, 24) + hours + "</periodic-test>":    squared(0.024),
		"<ite><gt>" + hours + floats(1000) + "</gt>" + floats(0.5, 0) + "</ite>": 0.25 * 7760 / 8760,
	} {
		curve, err := faulttree.CurveOptions{Step: new(5000.0)}.Curve(t.Context(), querytest.Ask(t, both(expression), query.Request{}))
		require.NoError(t, err)
		require.InEpsilon(t, want, curve.Average, 1e-7, expression)
	}
}

func TestSharesOfLevels(t *testing.T) {
	curve, err := faulttree.CurveOptions{}.Curve(t.Context(), querytest.Ask(t, both(`<system-mission-time unit="years"/>`), query.Request{}))
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{1 - math.Sqrt(0.1), math.Sqrt(0.1) - 0.1, 0.1 - math.Sqrt(0.001), math.Sqrt(0.001) - 0.01, 0.01}, curve.Shares[:], 1e-4)
}

func TestSpreadOfAProduct(t *testing.T) {
	q := querytest.Ask(t, both("<uniform-deviate>"+floats(0, 1)+"</uniform-deviate>"), query.Request{})
	spread, err := faulttree.UncertaintyOptions{Trials: 100_000}.Uncertainty(t.Context(), q)
	require.NoError(t, err)
	require.InDelta(t, 0.25, spread.Mean, 4*spread.StandardError())
	require.InEpsilon(t, math.Sqrt(1.0/9-1.0/16), spread.Deviation, 0.01)
	for _, share := range []float64{0.05, 0.5, 0.95} {
		x := spread.Quantile(share)
		require.InDelta(t, share, x-x*math.Log(x), 0.005)
	}
}

func TestConditionThatVariesIsRefused(t *testing.T) {
	in := querytest.Open(t, `<opsa-mef><define-initiating-event name="I" event-tree="T"/><define-event-tree name="T"><define-sequence name="S"/>
		<initial-state><if><gt>`+hours+floats(1)+`</gt><block/></if><sequence name="S"/></initial-state></define-event-tree></opsa-mef>`, query.Options{Signal: "I/S"})
	q, err := in.Ask(query.Request{})
	require.NoError(t, err)
	_, err = faulttree.CurveOptions{}.Curve(t.Context(), q)
	require.ErrorContains(t, err, "input:2:18: this condition varies")
	sheets, err := faulttree.Tree(q, 0, "sheet")
	require.NoError(t, err)
	require.Equal(t, "I/S", sheets[0].Title)
}

package faulttree_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/faulttree"
	"github.com/cfsat/cfsat/internal/testing/querytest"
)

// BenchmarkUncertainty makes a million lognormal draws, for a tree that is small beside them.
func BenchmarkUncertainty(b *testing.B) {
	var inputs, events strings.Builder
	for i := range 100 {
		fmt.Fprintf(&inputs, `<basic-event name="e%d"/>`, i)
		fmt.Fprintf(&events, `<define-basic-event name="e%d"><lognormal-deviate>%s</lognormal-deviate></define-basic-event>`, i, floats(0.01, 3, 0.95))
	}
	text := `<opsa-mef><define-gate name="top"><atleast min="3">` + inputs.String() + "</atleast></define-gate>" + events.String() + "</opsa-mef>"
	q, err := querytest.Open(b, text, query.Options{Limits: query.Limits{Threads: 1}}).Ask(query.Request{})
	require.NoError(b, err)
	for b.Loop() {
		_, err := faulttree.UncertaintyOptions{Trials: 10_000}.Uncertainty(b.Context(), q)
		require.NoError(b, err)
	}
}

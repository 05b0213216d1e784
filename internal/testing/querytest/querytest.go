// Package querytest opens texts and asks about them, for the tests of the families of questions.
package querytest

import (
	"context"
	"math/big"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/source"
)

// Open reads a text.
func Open(t require.TestingT, text string, options query.Options) *query.Input {
	file, err := source.Decode("input", text)
	require.NoError(t, err)
	in, err := query.Open([]*source.File{file}, options)
	require.NoError(t, err)
	return in
}

// Ask resolves a request about a text.
func Ask(t require.TestingT, text string, r query.Request) query.Question {
	q, err := Open(t, text, query.Options{}).Ask(r)
	require.NoError(t, err)
	return q
}

// Count returns a total as it is printed.
func Count(t require.TestingT, q query.Question, exact bool) string {
	totals, err := counting.Count(context.Background(), []query.Question{q}, exact)
	require.NoError(t, err)
	return totals[0].Text(exact)
}

// Stored returns a question's grammar in its stored form.
func Stored(t require.TestingT, q query.Question) string {
	g, err := q.Grammar(context.Background())
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, g.WriteCFG(&text))
	return text.String()
}

// RequireNumber compares a printed fraction exactly, and a decimal to 16 digits.
func RequireNumber(t require.TestingT, want *big.Rat, text string) {
	got, ok := new(big.Rat).SetString(text)
	require.True(t, ok, text)
	if want.Sign() == 0 || !strings.ContainsAny(text, ".e") {
		require.Equal(t, want.String(), got.String())
		return
	}
	off, _ := got.Quo(got.Sub(got, want), want).Float64()
	require.InDelta(t, 0, off, 1e-16)
}

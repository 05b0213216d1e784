//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnswersAreFoundInEachToolsOutput(t *testing.T) {
	for output, want := range map[string]string{
		"42\n":                    "42",
		"c parsing\nc 17\ns 42\n": "42",
		"c o banner\nc s log10-estimate -1.9\nc s exact arb float 1.1e-02\n": "1.1e-02",
		"c o banner\nc o gave up\n": unanswered,
	} {
		require.Equal(t, want, answerIn(output, "count", 0), output)
	}
	require.Equal(t, unanswered, answerIn("42\n", "count", 3))
	require.Equal(t, "unsatisfiable", answerIn("", "solve", 20))
}

func TestOnlyWeightsMayDifferALittle(t *testing.T) {
	require.True(t, agree("1.01153813e-02", "0.010115381257405313756"))
	require.False(t, agree("1.02e-02", "0.0101"))
	require.False(t, agree("100000000000000000001", "100000000000000000000"))
}

func TestReport(t *testing.T) {
	r := &results{tools: []string{"ours", "<peer>"}, sets: []string{"set"}, contests: []*contest{
		{"set", "easy", map[string]outcome{"ours": {1, "7"}, "<peer>": {0.5, "7"}}},
		{"set", "hard", map[string]outcome{"ours": {4, "9"}, "<peer>": {32, unanswered}}},
	}}
	var text strings.Builder
	r.writeSummary(&text)
	r.writeLosses(&text)
	require.Contains(t, text.String(), "| set | 2/2, 2 s | 1/2, 4 s |")
	require.Contains(t, text.String(), "| easy | 1 s | <peer>, 0.5 s |")
	require.NotContains(t, text.String(), "hard")
	require.Contains(t, r.cactus(), "&lt;peer&gt; (1)")
	require.NoError(t, r.checkAgreement())
	r.contests[0].outcomes["ours"] = outcome{1, "8"}
	require.ErrorContains(t, r.checkAgreement(), "easy")
}

package main

import (
	"context"
	"maps"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// quickSets are the sets of the reference corpus that the tests run. A limit is for
// each case, and only ends a run that has gone wrong: speed is for benchmarks to show.
var quickSets = []struct {
	name  string
	limit time.Duration
	// peerSeconds, unless 0, leaves out the cases that no other counter did in that time.
	peerSeconds float64
}{
	{name: "reading", limit: 30 * time.Second},
	{name: "slips", limit: 30 * time.Second},
	{name: "general", limit: 30 * time.Second},
	{name: "questions", limit: time.Minute},
	{name: "solving", limit: time.Minute},
	{name: "context-free", limit: time.Minute},
	{name: "real-context-free", limit: time.Minute},
	{name: "near-context-free", limit: time.Minute},
	{name: "long", limit: 2 * time.Minute},
	{name: "narrow", limit: 2 * time.Minute},
	{name: "rules", limit: time.Minute},
	{name: "feature-models", limit: time.Minute},
	{name: "product-lines", limit: time.Minute},
	{name: "aiger", limit: time.Minute},
	{name: "fault-trees", limit: 2 * time.Minute},
	{name: "open-psa", limit: time.Minute},
	{name: "cut-sets", limit: 2 * time.Minute},
	{name: "faults", limit: 30 * time.Second},
	{name: "configuring", limit: 30 * time.Second},
	{name: "event-trees", limit: 30 * time.Second},
	{name: "plants", limit: time.Minute},
	{name: "programs", limit: 2 * time.Minute},
	{name: "circuits", limit: 2 * time.Minute, peerSeconds: 3},
	{name: "competition", limit: 2 * time.Minute, peerSeconds: 3},
	{name: "weighted", limit: 2 * time.Minute, peerSeconds: 3},
	{name: "projected", limit: 2 * time.Minute, peerSeconds: 3},
}

// corpusCase is a row of one of the corpus's tables.
type corpusCase struct {
	file, command, expected string
	peerTimes               []string
}

func casesBySet(t *testing.T) map[string][]corpusCase {
	sets := map[string][]corpusCase{}
	for _, name := range []string{"expected.tsv", "targets.tsv", "goals.tsv"} {
		table, err := os.ReadFile(oracle.Corpus(t, name))
		require.NoError(t, err)
		for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			cells := strings.Split(line, "\t")
			sets[cells[0]] = append(sets[cells[0]], corpusCase{cells[1], cells[2], cells[3], cells[min(5, len(cells)):]})
		}
	}
	return sets
}

func (c corpusCase) doneByAPeerIn(limit float64) bool {
	return slices.ContainsFunc(c.peerTimes, func(cell string) bool {
		seconds, err := strconv.ParseFloat(cell, 64)
		return err == nil && seconds < limit
	})
}

func TestCorpus(t *testing.T) {
	cases := casesBySet(t)
	for _, set := range quickSets {
		require.NotEmpty(t, cases[set.name], set.name)
		for _, c := range cases[set.name] {
			if set.peerSeconds == 0 || c.doneByAPeerIn(set.peerSeconds) {
				t.Run(set.name+"/"+filepath.Base(c.file), func(t *testing.T) {
					t.Parallel()
					c.run(t, set.limit)
				})
			}
		}
	}
}

func (c corpusCase) run(t *testing.T, limit time.Duration) {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	var output, messages strings.Builder
	// The table quotes a command as a shell does, and its paths start from the corpus.
	process := exec.CommandContext(ctx, oracle.Tool(t, "sh"), "-c", "exec cfsat "+c.command+` "$0"`, c.file)
	process.Dir, process.Stdout, process.Stderr = filepath.Dir(oracle.Corpus(t, "expected.tsv")), &output, &messages
	err := process.Run()
	require.NoError(t, ctx.Err(), "not done in %v", limit)
	if exit, ok := strings.CutPrefix(c.expected, "!"); ok {
		requireExit(t, strings.Fields(exit), process.ProcessState.ExitCode(), output.String(), messages.String())
		return
	}
	require.NoError(t, err, messages.String())
	answer, warns := strings.CutSuffix(c.expected, " warns")
	if warns {
		require.NotEmpty(t, messages.String())
	}
	requireAnswer(t, answer, strings.TrimSpace(output.String()))
}

// requireExit takes an exit code, and words that standard error must hold.
func requireExit(t *testing.T, expected []string, code int, output, messages string) {
	require.Equal(t, expected[0], strconv.Itoa(code), messages)
	for _, word := range expected[1:] {
		require.Contains(t, strings.ToLower(messages), strings.ToLower(word))
	}
	if code == exitBadInput {
		require.Empty(t, output)
		require.NotEmpty(t, messages)
		require.NotContains(t, messages, "goroutine ")
	}
}

// requireAnswer takes a text, @ and a file of it, = and a file of rows, ~ and a number
// to five digits, ^ and its logarithm to four places, or ? where none is known.
func requireAnswer(t *testing.T, expected, got string) {
	number := func(text string) *big.Float {
		x, ok := new(big.Float).SetString(text)
		require.True(t, ok, text)
		return x
	}
	switch expected[0] {
	case '@':
		content, err := os.ReadFile(oracle.Corpus(t, expected[1:]))
		require.NoError(t, err)
		require.Equal(t, strings.TrimSpace(string(content)), got)
	case '=': // in any order, each with a number at its end
		content, err := os.ReadFile(oracle.Corpus(t, expected[1:]))
		require.NoError(t, err)
		want, rows := lastCells(string(content)), lastCells(got)
		require.ElementsMatch(t, slices.Collect(maps.Keys(want)), slices.Collect(maps.Keys(rows)))
		for key, value := range want {
			requireAnswer(t, "~"+value, rows[key])
		}
	case '~':
		want := number(expected[1:])
		off := new(big.Float).Sub(number(got), want)
		require.LessOrEqual(t, off.Mul(off.Abs(off), big.NewFloat(1e5)).Cmp(want.Abs(want)), 0, "%s is not %s", got, expected)
	case '^':
		want, _ := number(expected[1:]).Float64()
		var mantissa big.Float
		exponent := number(got).MantExp(&mantissa)
		fraction, _ := mantissa.Float64()
		require.InDelta(t, want, math.Log10(fraction)+float64(exponent)*math.Log10(2), 1e-4)
	case '?':
		require.NotEmpty(t, got)
	default:
		require.Equal(t, expected, got)
	}
}

// lastCells returns the last cell of each line, under the cells before it.
func lastCells(table string) map[string]string {
	cells := map[string]string{}
	for line := range strings.Lines(table) {
		end := strings.LastIndex(line, "\t") + 1
		cells[line[:end]] = strings.TrimSpace(line[end:])
	}
	return cells
}

package main

import (
	"math/big"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// TestCorpus runs the reference cases that are quick, going by the peers' times.
func TestCorpus(t *testing.T) {
	table, err := os.ReadFile(oracle.Corpus(t, "expected.tsv"))
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		set, file, command, expected, peerTimes := cells[0], cells[1], cells[2], cells[3], cells[min(5, len(cells)):]
		quick := slices.ContainsFunc(peerTimes, func(cell string) bool {
			seconds, err := strconv.ParseFloat(cell, 64)
			return err == nil && seconds < 3
		})
		if !quick && slices.Contains([]string{"open", "circuits", "competition", "weighted", "projected"}, set) {
			continue
		}
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			process := exec.Command("cfsat", append(strings.Fields(command), oracle.Corpus(t, file))...)
			output, err := process.Output()
			if expected[0] == '!' {
				require.Equal(t, expected[1:], strconv.Itoa(process.ProcessState.ExitCode()))
				return
			}
			require.NoError(t, err)
			requireAnswer(t, expected, strings.TrimSpace(string(output)))
		})
	}
}

// requireAnswer takes a text, @ and a file of it, or ~ and a number to five digits.
func requireAnswer(t *testing.T, expected, got string) {
	switch expected[0] {
	case '@':
		content, err := os.ReadFile(oracle.Corpus(t, expected[1:]))
		require.NoError(t, err)
		require.Equal(t, strings.TrimSpace(string(content)), got)
	case '~':
		want, _ := new(big.Rat).SetString(expected[1:])
		number, isNumber := new(big.Rat).SetString(got)
		require.True(t, isNumber, got)
		ratio, _ := number.Quo(number, want).Float64()
		require.InDelta(t, 1, ratio, 1e-5)
	default:
		require.Equal(t, expected, got)
	}
}

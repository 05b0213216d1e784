package oracle

import (
	"archive/tar"
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
)

// Problem is a problem of the ILTP library, with the figures of Pimenta's study.
type Problem struct {
	Name                   string
	Formula                *formula.Formula
	GreedyClauses          int // 0 where the study ran out of time or memory
	DPClauses, BestClauses int
	Status                 string // Theorem, CounterSatisfiable or ?
}

// ILTP returns the corpus's problems, or skips the test.
func ILTP(t testing.TB) (problems []Problem) {
	table, err := os.ReadFile(Corpus(t, "iltp/study.tsv"))
	require.NoError(t, err)
	rows := map[string][]string{}
	for line := range strings.Lines(string(table)) {
		cells := strings.Fields(line)
		rows[cells[0]] = cells
	}
	packed, err := os.Open(Corpus(t, "iltp/problems.tar.xz"))
	require.NoError(t, err)
	defer packed.Close()
	unpacked, err := xz.NewReader(bufio.NewReader(packed))
	require.NoError(t, err)
	number := func(cell string) int { n, _ := strconv.Atoi(cell); return n }
	for archive := tar.NewReader(unpacked); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return problems
		}
		require.NoError(t, err)
		text, err := io.ReadAll(archive)
		require.NoError(t, err)
		if row, listed := rows[path.Base(header.Name)]; listed {
			problems = append(problems, Problem{row[0], Parse(t, string(text)), number(row[4]), number(row[5]), number(row[6]), row[7]})
		}
	}
}

// CaDiCaL reports whether that solver finds a model of the clauses, or skips the test.
func CaDiCaL(t testing.TB, clauses *cnf.CNF) (satisfiable bool) {
	var dimacs bytes.Buffer
	require.NoError(t, clauses.WriteDIMACS(&dimacs))
	process := exec.Command(Tool(t, "cadical"), "-q")
	process.Stdin = &dimacs
	require.Error(t, process.Run(), "it answers by its exit code")
	require.Contains(t, []int{10, 20}, process.ProcessState.ExitCode())
	return process.ProcessState.ExitCode() == 10
}

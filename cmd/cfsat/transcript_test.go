package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// replay runs each "$ " line of a transcript in a copy of a folder. It must succeed, and print the lines below it.
func replay(t *testing.T, folder, transcript string) {
	shell, scratch := oracle.Tool(t, "sh"), t.TempDir()
	require.NoError(t, os.CopyFS(scratch, os.DirFS(folder)))
	steps := regexp.MustCompile(`(?m)^\$ `).Split(transcript, -1)[1:]
	require.NotEmpty(t, steps)
	for _, step := range steps {
		line, want, _ := strings.Cut(step, "\n")
		process := exec.Command(shell, "-c", line)
		process.Dir, process.Env = scratch, append(os.Environ(), "LC_ALL=C")
		printed, err := process.Output()
		assert.NoError(t, err, line)
		assert.Equal(t, want, string(printed), line)
	}
}

func TestTheGuidesShowWhatTheCommandsPrint(t *testing.T) {
	for _, name := range []string{"guide.md", "commands.md", "ask.md", "fault-trees.md", "event-trees.md"} {
		guide, err := os.ReadFile("../../docs/" + name)
		require.NoError(t, err)
		var transcript strings.Builder
		for _, block := range regexp.MustCompile("(?s)```console\n(.*?)```").FindAllSubmatch(guide, -1) {
			transcript.Write(block[1])
		}
		replay(t, "../../examples", transcript.String())
	}
}

// A folder of testdata/released has what that release wrote: grammars, half-done
// jobs, and its answers to them and to formulas. Only a wrong result may be edited.
func TestWhatAReleaseWroteStillHolds(t *testing.T) {
	paths, err := filepath.Glob("testdata/released/*/*.transcript")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(strings.TrimPrefix(path, "testdata/released/"), func(t *testing.T) {
			t.Parallel()
			transcript, err := os.ReadFile(path)
			require.NoError(t, err)
			replay(t, filepath.Dir(path), string(transcript))
		})
	}
}

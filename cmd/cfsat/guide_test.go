package main

import (
	"os"
	"os/exec"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestTheGuideShowsWhatTheCommandsPrint(t *testing.T) {
	shell, folder := oracle.Tool(t, "sh"), t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS("../../examples")))
	guide, err := os.ReadFile("../../docs/guide.md")
	require.NoError(t, err)
	steps := regexp.MustCompile("(?m)^\\$ (.*)\n((?:[^$`].*\n)*)").FindAllStringSubmatch(string(guide), -1)
	require.NotEmpty(t, steps)
	for _, step := range steps {
		process := exec.Command(shell, "-c", step[1])
		process.Dir = folder
		printed, err := process.Output()
		require.NoError(t, err, step[1])
		require.Equal(t, step[2], string(printed), step[1])
	}
}

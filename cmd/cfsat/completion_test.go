package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestCandidates(t *testing.T) {
	for line, want := range map[string]string{
		"mar":                     "words marginals",
		"help mar":                "words marginals",
		"--threads 2 mar":         "words marginals",
		"count ":                  "files",
		"count --json a.cnf b":    "files",
		"count -- --":             "files",
		"count --weights ":        "files",
		"count -o ":               "files",
		"count --assume ":         "words",
		"count -e --to --unw":     "words --unweighted",
		"count --time":            "words --timeout",
		"models --to ":            "words text csv json",
		"models --see":            "words",
		"solve --learning ":       "words uip decisions",
		"gen ":                    "words",
		"completion ":             "words bash zsh fish",
		"automaton x --stage pl":  "words plain",
		"nonsense --stage --vers": "words --version",
	} {
		var answer strings.Builder
		complete(&answer, strings.Split(line, " "))
		require.Equal(t, want, firstColumn(answer.String()), line)
	}
}

func firstColumn(lines string) string {
	var words []string
	for line := range strings.Lines(lines) {
		words = append(words, strings.Fields(line)[0])
	}
	return strings.Join(words, " ")
}

// typist presses Tab after some text in an interactive shell, and prints the line as it then stands.
const typist = `
zmodload zsh/zpty
zpty shell "TERM=dumb $1"
zpty -w shell "$2; echo RE''ADY"
zpty -r shell seen '*READY*'
zpty -w -n shell "$3"$'\t\001echo BE""GIN \005 E""ND\n'
zpty -r shell seen '*BEGIN*END*'
zpty -d shell
print -r -- ${${seen##*BEGIN }% END*}`

func TestShellsComplete(t *testing.T) {
	t.Setenv("ZDOTDIR", t.TempDir()) // where compinit keeps its slow work
	for typed, want := range map[string]string{
		"cfsat mar":                     "cfsat marginals",
		"cfsat count --unw":             "cfsat count --unweighted",
		"cfsat models --to c":           "cfsat models --to csv",
		"cfsat models --to=c":           "cfsat models --to=csv",
		"cfsat count --to=json coo":     "cfsat count --to=json cooling.xml",
		"cfsat count --weights=bike-de": "cfsat count --weights=bike-demand.csv",
	} {
		run := func(t *testing.T, shell string, args ...string) string {
			process := exec.CommandContext(t.Context(), oracle.Tool(t, shell), args...)
			process.Dir = "../../examples"
			printed, err := process.Output()
			require.NoError(t, err)
			return strings.TrimSpace(string(printed))
		}
		t.Run("bash", func(t *testing.T) {
			setup := `unset HISTFILE; eval "$(cfsat completion bash)"`
			require.Equal(t, want, run(t, "zsh", "-fc", typist, "typist", oracle.Tool(t, "bash")+" --norc", setup, typed))
		})
		t.Run("zsh", func(t *testing.T) {
			setup := `bindkey -e; autoload compinit; compinit -u; eval "$(cfsat completion zsh)"`
			require.Equal(t, want, run(t, "zsh", "-fc", typist, "typist", "zsh -f", setup, typed))
		})
		t.Run("fish", func(t *testing.T) {
			printed := run(t, "fish", "--no-config", "-c", "cfsat completion fish | source; complete -C $argv[1]", typed)
			require.Equal(t, want[strings.LastIndex(want, " ")+1:], firstColumn(printed))
		})
	}
}

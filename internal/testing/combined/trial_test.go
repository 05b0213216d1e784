package combined

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// trial is one case as it runs. It stands in for a testing.T in assertions.
type trial struct {
	*input
	flags
	question question
	door     door
	roll     oracle.Dice // for the question's and the door's own choices

	title, folder string
	steps         []string // what was done, as lines for a shell
	asked         bool
	failure       string
}

type stopped struct{}

func (c *trial) Errorf(format string, args ...any) { c.failure += fmt.Sprintf(format, args...) }

// FailNow ends the case, which passes if nothing has failed.
func (c *trial) FailNow() { panic(stopped{}) }

func (c *trial) recoverFailure() {
	if cause := recover(); cause != nil && cause != (stopped{}) {
		c.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}

func (c *trial) script() string { return strings.Join(c.steps, "\n") + "\n" }

func (c *trial) writeInput() {
	left, err := filepath.Glob(filepath.Join(c.folder, "*"))
	require.NoError(c, err)
	for _, path := range left {
		require.NoError(c, os.RemoveAll(path))
	}
	for _, f := range slices.Concat(c.files, c.tables) {
		c.write(f.name, f.text)
	}
}

// write makes a file for the commands to read, and returns its name.
func (c *trial) write(name, text string) string {
	require.NoError(c, os.WriteFile(filepath.Join(c.folder, name), []byte(text), 0o600))
	c.steps = append(c.steps, fmt.Sprintf("cat > %s <<'END'\n%sEND", name, text))
	return name
}

// outcome is what a command printed, and its exit code.
type outcome struct {
	output   []byte
	messages string
	code     int
}

// run runs cfsat, with a line on its standard input unless that is empty.
func (c *trial) run(line string, args ...string) outcome {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	process := exec.CommandContext(ctx, *binary, args...)
	step := "cfsat " + strings.Join(each(args, quoted), " ")
	if c.eager > 0 {
		setting := fmt.Sprint("CFSAT_EAGER=", c.eager)
		process.Env, step = append(os.Environ(), setting), setting+" "+step
	}
	if line != "" {
		process.Stdin, step = strings.NewReader(line+"\n"), "echo "+quoted(line)+" | "+step
	}
	c.steps, c.asked = append(c.steps, step), true
	var output, messages bytes.Buffer
	process.Dir, process.Stdout, process.Stderr = c.folder, &output, &messages
	if err := process.Run(); process.ProcessState == nil {
		require.NoError(c, err)
	}
	require.NoError(c, ctx.Err())
	require.NotContains(c, messages.String(), "internal error")
	result := outcome{output.Bytes(), messages.String(), process.ProcessState.ExitCode()}
	c.excuseWidth(result.code == exitLimit)
	return result
}

// excuseWidth ends a case that has reached a limit on the pushdown path, which may refuse a wide formula.
func (c *trial) excuseWidth(atLimit bool) {
	if atLimit && c.engine == "pushdown" {
		c.FailNow()
	}
}

// mustRun runs a command that has to succeed, and returns its output.
func (c *trial) mustRun(args ...string) string {
	result := c.run("", args...)
	require.Zero(c, result.code, result.messages)
	return string(result.output)
}

var plainWord = regexp.MustCompile(`^[\w=,./-]+$`)

func quoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

//go:build unix

package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

type runCommand struct {
	Table   string        `arg:"" type:"existingfile" help:"Tab-separated cases, with the columns set, file and command."`
	Sets    []string      `help:"The sets to run. Default: all."`
	Tool    []string      `required:"" sep:"none" placeholder:"NAME[:KINDS]=COMMAND" help:"A shell command, in which {cnf} is the case as DIMACS and {case} is cfsat's arguments for it. KINDS lists which of plain, weighted, projected and projected-weighted it takes."`
	Timeout time.Duration `default:"30s" help:"The time for one run."`
}

// unanswered stands for a time-out or a failure.
const unanswered = "-"

func (c *runCommand) Run() error {
	rows, err := readTable(c.Table)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	fmt.Println("set\tcase\ttool\tseconds\tmebibytes\tanswer")
	for _, row := range rows {
		if len(c.Sets) > 0 && !slices.Contains(c.Sets, row["set"]) {
			continue
		}
		p, err := prepare(row, filepath.Dir(c.Table), scratch)
		if err != nil {
			return err
		}
		for _, tool := range c.Tool {
			label, command, _ := strings.Cut(tool, "=")
			name, kinds, limited := strings.Cut(label, ":")
			if limited && !slices.Contains(strings.Split(kinds, ","), p.kind) || p.dimacs == "" && strings.Contains(command, "{cnf}") {
				continue
			}
			seconds, mebibytes, answer := c.measure(command, p)
			title := strings.Join(append([]string{filepath.Base(p.file)}, p.args[1:]...), " ")
			fmt.Printf("%s\t%s\t%s\t%.4f\t%d\t%s\n", row["set"], title, name, seconds, mebibytes, answer)
		}
	}
	return nil
}

func (c *runCommand) measure(command string, p problem) (seconds float64, mebibytes int, answer string) {
	ctx, cancel := context.WithTimeout(context.Background(), c.Timeout)
	defer cancel()
	// The paths go in as arguments, so the shell never reads them as code.
	script := `cnf=$1; shift; exec ` + strings.NewReplacer("{cnf}", `"$cnf"`, "{case}", `"$@"`).Replace(command)
	process := exec.CommandContext(ctx, "sh", slices.Concat([]string{"-c", script, "sh", p.dimacs}, p.args, []string{p.file})...)
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	output, _ := process.Output() // the exit code is read below
	seconds = time.Since(start).Seconds()
	if process.ProcessState == nil || ctx.Err() != nil {
		return c.Timeout.Seconds(), 0, unanswered
	}
	mebibytes = int(process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10)
	if answer = answerIn(string(output), p.args[0], process.ProcessState.ExitCode()); answer == unanswered {
		seconds = c.Timeout.Seconds()
	}
	return seconds, mebibytes, answer
}

// countLine is a count alone, or in the lines of the model counting competitions.
var countLine = regexp.MustCompile(`(?m)^(?:c s exact \S+ \S+ |s (?:p?w?mc )?)?(-?[0-9][-+0-9.e/]*)\s*$`)

func answerIn(output, question string, exitCode int) string {
	counts := countLine.FindAllStringSubmatch(output, -1)
	switch {
	case question == "solve" && (exitCode == 10 || strings.Contains(output, "s SATISFIABLE")):
		return "satisfiable"
	case question == "solve" && (exitCode == 20 || strings.Contains(output, "s UNSATISFIABLE")):
		return "unsatisfiable"
	case question == "solve" || exitCode != 0 || len(counts) == 0 && !strings.Contains(output, "\t"):
		return unanswered
	case len(counts) != 1 && !strings.Contains(output, "\nc "):
		return fmt.Sprintf("lines-%.4x", sha256.Sum256([]byte(output)))
	case len(counts) == 0:
		return unanswered
	}
	return counts[len(counts)-1][1]
}

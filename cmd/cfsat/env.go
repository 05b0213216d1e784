package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/machine"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// common holds the flags of every command.
type common struct {
	Output  string        `short:"o" placeholder:"FILE" help:"Write the result to a file, whole or not at all."`
	JSON    bool          `name:"json" help:"Give the result as JSON."`
	Stats   bool          `help:"Add the path taken, sizes and times on standard error."`
	Timeout time.Duration `placeholder:"30s" help:"Stop after this long."`
	Memory  byteSize      `placeholder:"4GiB" help:"Stay within this much memory. Default: 60% of what the machine, cgroup or Slurm job has."`
	Threads int           `placeholder:"N" help:"Use this many threads. Default: all cores."`
}

// env is what a command runs in.
type env struct {
	common
	ctx      context.Context
	out      *output
	proof    draft
	stats    *stats
	progress *progress
	exitCode int // if the command succeeds

	splittable atomic.Bool // the command is a count, which a limit's message may advise to split

	stopClock    func() bool // lifts the time limit, for a command that keeps it in its own way
	watchSignals func()      // from now on, for a command that has a file to clean up
	idle         sync.Mutex  // held by a command that waits for input, and needs no watching
}

func newEnv(ctx context.Context, flags common) (*env, error) {
	const maxThreads = 1024
	switch {
	case flags.Threads < 0 || flags.Threads > maxThreads:
		return nil, fmt.Errorf("--threads must be from 1 to %d", maxThreads)
	case flags.Timeout < 0:
		return nil, errors.New("--timeout cannot be negative")
	case flags.Threads == 0:
		flags.Threads = runtime.GOMAXPROCS(0)
	}
	if flags.Memory == 0 {
		flags.Memory = byteSize(machine.Memory() / 10 * 6)
	}
	e := &env{common: flags, stats: &stats{began: time.Now()}}
	e.ctx = race.Narrated(ctx, e.stats.setStanding)
	if flags.Timeout > 0 { // a named pipe waits for its reader, also where the command keeps its own time
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, flags.Timeout, errOutOfTime)
		defer cancel()
	}
	out, err := newOutput(ctx, flags.Output, func() { e.progress.close() })
	if errors.Is(err, errOutOfTime) {
		return nil, &limitError{fmt.Sprintf("the time limit of %v was reached before anything read from %s", flags.Timeout, flags.Output)}
	} else if err != nil {
		return nil, err
	}
	e.out, e.progress = out, newProgress()
	return e, nil
}

func (e *env) queryOptions() query.Options {
	return query.Options{
		Limits:   query.Limits{Memory: int64(e.Memory), Threads: e.Threads},
		Listener: query.Listener{Warning: warn, Progress: e.progress.set, Part: e.stats.addPart, Compiled: e.stats.addGrammar},
	}
}

// form returns the value of a --to flag, or what --json makes of it.
func (e *env) form(to string) render.Form {
	if e.JSON {
		return render.JSON
	}
	return render.Form(to)
}

func warn(message string) { fmt.Fprintln(os.Stderr, "cfsat: warning:", message) }

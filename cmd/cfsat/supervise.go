package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
)

const (
	exitNo            = 1
	exitBadInput      = 2
	exitLimit         = 3
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
	exitInterrupted   = 130
)

// limitError is a limit that a flag can raise.
type limitError struct{ message string }

func (e *limitError) Error() string { return e.message }

// refusal is a no from check.
type refusal struct{ error }

var (
	errInterrupted = errors.New("interrupted")
	errOutOfTime   = errors.New("out of time")
)

// supervise runs a command and returns its exit code. The command runs on a
// goroutine of its own, so a limit or Ctrl-C ends it at once, wherever it is.
func supervise(flags common, keepsOwnTime bool, command func(*env) error) int {
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	signal.Ignore(syscall.SIGPIPE)
	watch := sync.OnceFunc(func() { watchSignals(stop) })
	if flags.Output == "" {
		// With no file to clean up, this can wait: it costs as much as a small count.
		defer time.AfterFunc(10*time.Millisecond, watch).Stop()
	} else {
		watch()
	}
	stopClock := func() bool { return false }
	if flags.Timeout > 0 && !keepsOwnTime {
		stopClock = time.AfterFunc(flags.Timeout, func() { stop(errOutOfTime) }).Stop
	}
	defer stopClock()
	e, err := newEnv(ctx, flags)
	if err != nil {
		return report(err)
	}
	e.stopClock, e.watchSignals = stopClock, watch
	watchMemory(ctx, int64(e.Memory), &e.idle, stop)

	select {
	case err = <-start(func() error { return command(e) }):
	case <-ctx.Done():
		err = context.Cause(ctx)
	}
	e.progress.close()
	e.proof.abandon()
	if errors.Is(err, errOutOfTime) {
		err = &limitError{fmt.Sprintf("the time limit of %v was reached; raise --timeout", flags.Timeout)}
	}
	if limit, ok := errors.AsType[*limitError](err); ok && e.splittable.Load() {
		err = &limitError{limit.message + ", or cut the count into parts with cfsat split"}
	}
	var exitCode int
	if err := e.out.close(e.progress.conclude(err)); err != nil {
		exitCode = report(err)
	} else {
		exitCode = e.exitCode
	}
	if e.Stats && exitCode != exitBadInput {
		e.stats.write(e.JSON)
	}
	return exitCode
}

func watchSignals(stop context.CancelCauseFunc) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		stop(errInterrupted)
	}()
}

func report(err error) int {
	if errors.Is(err, syscall.EPIPE) { // the reader has all that it wants
		return 0
	}
	fmt.Fprintln(os.Stderr, "cfsat:", inFlags(err))
	if _, refused := errors.AsType[refusal](err); refused {
		return exitNo
	}
	switch _, atLimit := errors.AsType[*limitError](err); {
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case atLimit || errors.Is(err, formula.ErrTooLarge):
		return exitLimit
	}
	return exitBadInput
}

// inFlags adds to an error of package query the flag that caused it, or that mends it.
func inFlags(err error) string {
	if field, ok := errors.AsType[*query.FieldError](err); ok {
		return "--" + field.Error()
	}
	if _, ok := errors.AsType[*query.OutputsError](err); ok {
		return err.Error() + "; choose one with --signal"
	}
	if _, ok := errors.AsType[query.EngineError](err); ok {
		return err.Error() + "; use --engine auto or search"
	}
	return err.Error()
}

// start runs work in the background, and delivers its error or its panic.
func start(work func() error) <-chan error {
	finished := make(chan error, 1)
	go func() {
		growStack()
		finished <- query.Guard(work)
	}()
	return finished
}

// growStack makes room while the stack is still shallow. To move a deep one, Go
// looks up each frame in tables of megabytes, and so faults in dozens of pages.
//
//go:noinline
func growStack() {
	var room [12 << 10]byte
	runtime.KeepAlive(&room)
}

package main

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/cfsat/cfsat/internal/query/counting"
)

// progress shows work that takes over a second, if standard error is a terminal.
type progress struct {
	steps   atomic.Int64                            // of progressSteps
	watch   atomic.Pointer[counting.Watch]          // if the work is a count
	atLimit atomic.Pointer[func(*limitError) error] // if a limit does not leave it without an answer
	note    atomic.Pointer[fmt.Stringer]            // how other work stands
	quit    chan struct{}
	drawn   sync.WaitGroup
	close   func() // erases the display; further calls do nothing
}

const progressSteps = 1000

func newProgress() *progress {
	p := &progress{quit: make(chan struct{})}
	p.close = sync.OnceFunc(func() {
		close(p.quit)
		p.drawn.Wait()
	})
	if term.IsTerminal(int(os.Stderr.Fd())) {
		p.drawn.Go(p.draw)
	}
	return p
}

func (p *progress) set(share float64) {
	p.steps.Store(min(int64(share*progressSteps), progressSteps-1))
}

// bounds says after a prefix what is known of a single count, or is empty.
func (p *progress) bounds(prefix string) string {
	if watch := p.watch.Load(); watch != nil {
		if known := watch.Now(); len(known) == 1 {
			return prefix + known[0].String()
		}
	}
	return ""
}

func (p *progress) standing() string {
	if note := p.note.Load(); note != nil {
		return fmt.Sprint(", ", *note)
	}
	return p.bounds(", ")
}

// conclude makes the most of a command that has reached a limit.
func (p *progress) conclude(err error) error {
	limit, ok := errors.AsType[*limitError](err)
	if !ok {
		return err
	}
	if answer := p.atLimit.Load(); answer != nil {
		return (*answer)(limit)
	}
	return &limitError{limit.message + p.bounds("\ncfsat: the answer is ")}
}

// wait returns false if the work ends first.
func (p *progress) wait(d time.Duration) bool {
	select {
	case <-p.quit:
		return false
	case <-time.After(d):
		return true
	}
}

func (p *progress) draw() {
	began := time.Now()
	if !p.wait(time.Second) {
		return
	}
	display := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
	bar := display.AddBar(progressSteps, mpb.PrependDecorators(decor.Name("working")),
		mpb.AppendDecorators(decor.NewPercentage("%.1f "), decor.NewElapsed(decor.ET_STYLE_GO, began),
			decor.Any(func(decor.Statistics) string { return p.standing() })))
	for bar.SetCurrent(p.steps.Load()); p.wait(100 * time.Millisecond); {
		bar.SetCurrent(p.steps.Load())
	}
	bar.Abort(true)
	display.Wait()
}

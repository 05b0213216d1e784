package main

import (
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// progress shows work that takes over a second, if standard error is a terminal.
type progress struct {
	steps atomic.Int64 // of progressSteps
	quit  chan struct{}
	drawn sync.WaitGroup
	close func() // erases the display; further calls do nothing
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
		mpb.AppendDecorators(decor.NewPercentage("%.1f "), decor.NewElapsed(decor.ET_STYLE_GO, began)))
	for bar.SetCurrent(p.steps.Load()); p.wait(100 * time.Millisecond); {
		bar.SetCurrent(p.steps.Load())
	}
	bar.Abort(true)
	display.Wait()
}

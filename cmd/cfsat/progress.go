package main

import (
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows work that takes over a second, if standard error is a terminal.
type progress struct {
	steps atomic.Int64 // of progressSteps; negative while there is no estimate
	quit  chan struct{}
	drawn sync.WaitGroup
	close func() // erases the display; it may be called twice
}

const progressSteps = 1000

func newProgress() *progress {
	p := &progress{quit: make(chan struct{})}
	p.steps.Store(-1)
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

func (p *progress) draw() {
	const delay, interval = time.Second, 200 * time.Millisecond
	var bar *progressbar.ProgressBar
	var total int64
	// A display that cannot be drawn is no reason to stop the work, so its errors are dropped.
	for wait := delay; ; wait = interval {
		select {
		case <-p.quit:
			if bar != nil {
				_ = bar.Clear()
			}
			return
		case <-time.After(wait):
		}
		steps, wanted := p.steps.Load(), int64(progressSteps)
		if steps < 0 {
			steps, wanted = 0, -1 // a spinner
		}
		if wanted != total {
			total, bar = wanted, progressbar.NewOptions64(wanted, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("working"),
				progressbar.OptionSetElapsedTime(true), progressbar.OptionSetPredictTime(false), progressbar.OptionSetSpinnerChangeInterval(0))
		}
		_ = bar.Set64(steps)
		_ = bar.RenderBlank()
	}
}

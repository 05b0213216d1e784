package contraction

import (
	"math/big"
	"sync"

	"github.com/cfsat/cfsat/internal/engine/race"
)

// reportEvery is the work between two reports of a thread: long enough to make up for waking it.
const reportEvery = 2e6

// worker is a thread, as the goroutine that has the meter knows it.
type worker struct {
	slicer
	busy       bool
	time, left race.Cost // of its slice's tree, and what the slice is still expected to take
	unreported race.Cost
	verdicts   chan error
}

// report is a thread's work, and at the end of a slice its outcome.
type report struct {
	from *worker
	cost race.Cost
	done bool
	outcome
	err error
}

type pending struct {
	slice
	time race.Cost
}

// crew shares out slices, depth first. A thread waits for an answer to each report, so all stop while the meter does.
type crew struct {
	arithmetic
	forecast
	workers []*worker
	pending []pending
	reports chan report
	total   big.Rat
	slices  int64
	running sync.WaitGroup
}

// total returns the sum of a network, and the slices that it took.
func (a arithmetic) total(n network, options Options) (*big.Rat, int64, error) {
	t, err := a.firstTree(n, options.Meter)
	if err != nil {
		return nil, 0, err
	}
	c := &crew{arithmetic: a, forecast: newForecast(), pending: []pending{{slice{tree: t}, a.timeOf(t)}}, reports: make(chan report)}
	for range max(options.Threads, 1) {
		c.addWorker(options.Memory / int64(max(options.Threads, 1)))
	}
	defer c.running.Wait()
	err = options.Meter(0, c.left())
	for c.assign(err == nil) {
		r := <-c.reports
		if c.note(r); err == nil {
			err = r.err
		}
		if err == nil {
			err = options.Meter(r.cost, c.left())
		}
		if !r.done {
			r.from.verdicts <- err
		}
	}
	return &c.total, c.slices, err
}

func (c *crew) addWorker(memory int64) {
	w := &worker{slicer: newSlicer(c.arithmetic, memory), verdicts: make(chan error)}
	w.machine.spend = func(cost race.Cost) error {
		if w.unreported += cost; w.unreported < reportEvery {
			return nil
		}
		c.reports <- report{from: w, cost: w.unreported}
		w.unreported = 0
		return <-w.verdicts
	}
	c.workers = append(c.workers, w)
}

// assign gives slices to idle threads, if more are wanted, and reports whether any is busy.
func (c *crew) assign(wanted bool) (busy bool) {
	for _, w := range c.workers {
		if last := len(c.pending) - 1; wanted && !w.busy && last >= 0 {
			next, expected := c.pending[last], c.of(c.pending[last].time)
			c.pending, w.busy, w.time, w.left, w.unreported = c.pending[:last], true, next.time, expected, 0
			c.running.Go(func() {
				result, err := w.work(next.slice, expected)
				c.reports <- report{w, w.unreported, true, result, err}
			})
		}
		busy = busy || w.busy
	}
	return busy
}

func (c *crew) note(r report) {
	w := r.from
	switch w.busy, w.left = !r.done, max(w.left-r.cost, 0); {
	case r.sum != nil:
		c.total.Add(&c.total, r.sum)
		c.slices++
	case r.done && r.err == nil:
		var shares []float64
		for _, half := range r.halves {
			time := c.timeOf(half.tree)
			c.pending, shares = append(c.pending, pending{half, time}), append(shares, time/w.time)
		}
		c.learn(shares)
	}
}

func (c *crew) left() (left race.Cost) {
	for _, p := range c.pending {
		left += c.of(p.time)
	}
	for _, w := range c.workers {
		if w.busy {
			left += w.left
		}
	}
	return left
}

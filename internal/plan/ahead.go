package plan

import (
	"context"
	"runtime/metrics"
	"slices"
	"sync"

	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Threads would change the rules of a search, so a grammar gives them whole parts. Each
// records its part apart, and puts off what it would tell the meter and the user. The
// compilation then takes the parts in their order, makes those calls, and adopts the
// rules. So all goes as it would on one thread, down to where a budget ends.

const (
	// fewestConjuncts make a part worth a thread: it then takes a tenth of a millisecond or more.
	fewestConjuncts = 64
	// partsPerThread may be begun before their turn, so that one long part does not idle the others.
	partsPerThread = 8
	// A thread hands its calls over after a millisecond and a share of its work so far, so that a few batches last for days.
	leastBatch, batchShare, mostBatches = 1e6, 1.0 / 32, 512
)

// ahead compiles the large parts of a grammar at once.
type ahead[V any] struct {
	*compilation[V]
	parts   []*reduce.Part // that are not begun
	pending int            // the variables of those that are begun and not yet adopted
	begun   []*partAhead[V]
	queue   chan *partAhead[V]
	threads sync.WaitGroup
	cancel  context.CancelFunc
	running context.Context

	turn sync.RWMutex // while the meter holds the compilation back, the threads wait too
}

// partAhead is a part that another thread compiles.
type partAhead[V any] struct {
	compilation[V]
	part     *reduce.Part
	recorder *rules.Recorder
	batches  chan []func() error // closed when the result is there
	due      chan struct{}       // closed when the parts before it are done
	result   outcome[V]
	err      error
}

// planning returns what compiles some parts, which is called for each in their order, and what is called after.
func (c *compilation[V]) planning(parts []*reduce.Part) (plan func(*reduce.Part) (outcome[V], error), stop func()) {
	first := slices.IndexFunc(parts, func(p *reduce.Part) bool { return len(p.Conjuncts) >= eager.After(fewestConjuncts) })
	if c.tableThreads < 2 || first < 0 || first == len(parts)-1 {
		return c.plan, func() {}
	}
	a := &ahead[V]{compilation: c, parts: parts[first:], queue: make(chan *partAhead[V], partsPerThread*c.tableThreads)}
	a.running, a.cancel = context.WithCancel(c.ctx)
	for range min(c.tableThreads, len(a.parts)) {
		a.threads.Go(func() {
			for p := range a.queue {
				a.compile(p)
			}
		})
	}
	return a.next, func() {
		a.cancel()
		close(a.queue)
		a.threads.Wait()
	}
}

func (a *ahead[V]) next(part *reduce.Part) (outcome[V], error) {
	if len(a.begun) == 0 && part != a.parts[0] {
		return a.plan(part)
	}
	for ; len(a.parts) > 0 && len(a.begun) < cap(a.queue); a.parts = a.parts[1:] {
		a.begin(a.parts[0])
	}
	p := a.begun[0]
	a.begun[0], a.begun, a.pending = nil, a.begun[1:], a.pending-len(part.Formula().Outer)
	return a.follow(p)
}

func (a *ahead[V]) begin(part *reduce.Part) {
	p := &partAhead[V]{compilation: *a.compilation, part: part, recorder: rules.NewLargeRecorder(1),
		batches: make(chan []func() error, mostBatches), due: make(chan struct{})}
	p.algebra, p.numberings, p.finished = any(p.recorder).(algebra.Algebra[V]), nil, a.finished+a.pending
	a.pending += len(part.Formula().Outer) // this extracts the part, which threads cannot do at once
	a.begun = append(a.begun, p)
	a.queue <- p
}

// compile is another thread's work on a part.
func (a *ahead[V]) compile(p *partAhead[V]) {
	defer close(p.batches)
	var batch []func() error
	var work, handed race.Cost
	handOver := func() {
		select {
		case p.batches <- batch:
		case <-a.running.Done():
		}
		batch, handed = nil, work
	}
	p.meter = func(done, left race.Cost) error {
		batch = append(batch, func() error { return a.meter(done, left) })
		if work += done; work-handed > leastBatch+batchShare*work {
			handOver()
			a.wait(p)
		}
		return context.Cause(a.running)
	}
	if p.Progress != nil {
		p.Progress = func(share float64) { batch = append(batch, func() error { a.Progress(share); return nil }) }
	}
	p.ctx = a.running
	if narrate := race.NarratorOf(a.running); narrate != nil {
		p.ctx = race.Narrated(a.running, func(s string) { batch = append(batch, func() error { narrate(s); return nil }) })
	}
	if p.err = context.Cause(a.running); p.err == nil {
		p.result, p.err = p.plan(p.part)
		handOver()
	}
}

// wait holds a thread back with the compilation. Every part may take all the memory, since
// its rules depend on that. So one whose turn has not come also waits for it once half is taken.
func (a *ahead[V]) wait(p *partAhead[V]) {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	if metrics.Read(heap); heap[0].Value.Uint64() > uint64(a.CacheBytes/2) {
		select {
		case <-p.due:
		case <-a.running.Done():
		}
	}
	a.turn.RLock()
	defer a.turn.RUnlock()
}

// follow makes a part's calls as they come, and returns its result as the compilation's own.
func (a *ahead[V]) follow(p *partAhead[V]) (outcome[V], error) {
	close(p.due)
	for batch := range p.batches {
		if err := a.call(batch); err != nil {
			return outcome[V]{}, err
		}
	}
	if p.err == nil {
		p.result.value = any(any(a.algebra).(*rules.Recorder).Adopt(p.recorder, any(p.result.value).(rules.Symbol))).(V)
		a.numberings = append(a.numberings, p.numberings...)
	}
	return p.result, p.err
}

func (a *ahead[V]) call(batch []func() error) error {
	a.turn.Lock()
	defer a.turn.Unlock()
	for _, call := range batch {
		if err := call(); err != nil {
			return err
		}
	}
	return nil
}

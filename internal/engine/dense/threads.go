package dense

// A worker that finds a core free gives it a costly branch, and collects the value after its own.

// worthAThread is the work of a branch that pays for handing it over.
const worthAThread = 1 << 17

func (w *worker[V]) report() {
	w.reports <- report{w.work - w.reported.steps, w.decisions - w.reported.decisions, w.done - w.reported.share}
	w.reported, w.stopped = report{w.work, w.decisions, w.done}, <-w.stops
}

func (w *worker[V]) shouldStop() bool {
	if w.work-w.reported.steps > reportEvery && !w.stopped {
		w.report()
	}
	return w.stopped
}

// fork is a branch that another worker has taken.
type fork[V any] struct {
	helper *worker[V]
	share  float64
	result chan tally[V]
}

// fork hands over the position with a group narrowed to some values, or returns nil if no core is free.
func (w *worker[V]) fork(word int, values uint64, share float64) *fork[V] {
	select {
	case <-w.cores:
	default:
		return nil
	}
	var helper *worker[V]
	select {
	case helper = <-w.idle:
	default:
		helper = w.newWorker(w.board)
	}
	copy(helper.bits[:], w.bits[:w.words])
	copy(helper.records, w.records)
	f := &fork[V]{helper, share, make(chan tally[V], 1)}
	go func() {
		done := helper.done
		t := helper.under(word, values, share)
		helper.done = done + share
		helper.report()
		f.result <- t
		helper.cores <- struct{}{}
	}()
	return f
}

// join waits for a fork, and lends its core meanwhile.
func (w *worker[V]) join(f *fork[V]) tally[V] {
	w.cores <- struct{}{}
	t := <-f.result
	<-w.cores
	w.stopped = w.stopped || f.helper.stopped
	w.done, w.reported.share = w.done+f.share, w.reported.share+f.share
	select {
	case w.idle <- f.helper:
	default:
	}
	return t
}

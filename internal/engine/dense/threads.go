package dense

import "github.com/cfsat/cfsat/internal/engine/eager"

// A worker that finds a core free gives it a costly branch, and collects the value after its own.

// worthAThread is the work of a branch that pays for handing it over.
const worthAThread = 1 << 17

// isWorthAThread takes a size that was never finished for a large one, once the search is under way.
func (w *worker[V]) isWorthAThread(r *record) bool {
	worth := eager.After[int64](worthAThread)
	return int64(r.work.mean) > worth || r.work.samples == 0 && w.work > worth
}

func (w *worker[V]) report() {
	now := report{w.work, w.decisions, w.done}
	news := report{now.steps - w.reported.steps, now.decisions - w.reported.decisions, now.share - w.reported.share}
	w.reported, w.stopped = now, w.crew.Report(func() error { return w.tell(news) }) != nil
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
	if !w.crew.HasRoom() {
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
	w.crew.Go(func() {
		done := helper.done
		t := helper.under(word, values, share)
		helper.done = done + share
		helper.report()
		f.result <- t
	})
	return f
}

// join waits for a fork, and lends its core meanwhile.
func (w *worker[V]) join(f *fork[V]) (t tally[V]) {
	w.crew.Idle(func() { t = <-f.result })
	w.stopped = w.stopped || f.helper.stopped
	w.done, w.reported.share = w.done+f.share, w.reported.share+f.share
	select {
	case w.idle <- f.helper:
	default:
	}
	return t
}

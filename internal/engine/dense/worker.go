package dense

import (
	"math/bits"

	"github.com/cfsat/cfsat/internal/engine/memo"
)

// tally is the value of a set of models. A weight of 0 does not tell that there are none.
type tally[V any] struct {
	value       V
	satisfiable bool
}

// worker is one thread's search. Its methods that return a tally spoil the position.
type worker[V any] struct {
	*run[V]
	picker
	shaper           shaper
	tabulator        tabulator
	largestTabulated int      // of the positions for which truth tables pay
	records          []record // by the number of open groups
	shapes           shapeRecord
	free             []patch
	keys             []byte   // a stack
	model            []uint64 // the value that each group had last in a model

	decisions int64
	stored    int64   // the components that it has put into the cache
	done      float64 // the share of the search that is behind it
	reported  report
	stopped   bool
}

func (r *run[V]) newWorker(b *board) *worker[V] {
	w := &worker[V]{run: r, records: make([]record, 32*b.groupWords+1), model: make([]uint64, b.groupWords)}
	w.board = b
	return w
}

func (w *worker[V]) none() tally[V] { return tally[V]{value: w.numbers[0]} }
func (w *worker[V]) unit() tally[V] { return tally[V]{w.numbers[1], true} }

func (w *worker[V]) plus(a, b tally[V]) tally[V] {
	switch {
	case !a.satisfiable:
		return b
	case !b.satisfiable:
		return a
	}
	return tally[V]{w.algebra.Add(a.value, b.value), true}
}

// under returns the value of the position with a group narrowed to some values.
func (w *worker[V]) under(word int, values uint64, share float64) tally[V] {
	mark := len(w.chosen)
	w.work += decisionWork
	if w.decisions++; w.keep(word, values) {
		return w.rest(mark, share)
	}
	w.chosen = w.chosen[:mark]
	return w.none()
}

// rest returns the value of the position times that of the choices from a mark on, which it forgets.
func (w *worker[V]) rest(mark int, share float64) tally[V] {
	if w.anyHidden {
		w.chooseHarmless()
	}
	t, size := w.unit(), w.size()
	r := &w.records[size]
	if size > 0 {
		t = w.unlessTabulated(&r.anyPosition, size, func() tally[V] { return w.search(r, size, share) })
	}
	r.empty.addShare(!t.satisfiable)
	for i := mark; i < len(w.chosen) && t.satisfiable; i++ {
		if v := w.chosen[i]; w.spelled[v/64]>>(v%64)&1 == 1 {
			t.value = w.algebra.Mul(t.value, w.weights[v])
		}
	}
	w.chosen = w.chosen[:mark]
	return t
}

// search returns the value of a position that may have several components.
func (w *worker[V]) search(r *record, size int, share float64) tally[V] {
	switch {
	case w.anyHidden && r.worthSolvingFirst() && !w.solve():
		return w.none()
	case r.worthSplitting():
		return w.product(size, share)
	}
	work := w.work
	t := w.unlessShapeKnown(r, size, share)
	r.work.add(float32(w.work - work))
	return t
}

// unlessTabulated returns the position's value by its truth table, if that has been the quicker way at its size.
func (w *worker[V]) unlessTabulated(c *comparison, size int, otherwise func() tally[V]) tally[V] {
	if !w.anonymous || size > min(w.largestTabulated+sizesAhead, maxSmallValues/2) {
		return otherwise()
	}
	if work := w.work; c.worthTabulating() {
		models, ok := w.tabulator.count(&w.position, c.budget())
		if c.addTable(w.work-work, ok); c.tablesWin() {
			w.largestTabulated = max(w.largestTabulated, size)
		}
		if ok {
			return tally[V]{w.number(models), models > 0}
		}
	}
	work := w.work
	t := otherwise()
	c.search.add(float32(w.work - work))
	return t
}

// number returns the value of so many models that spell nothing.
func (r *run[V]) number(n uint64) V {
	const base = uint64(smallNumbers)
	if n <= base {
		return r.numbers[n]
	}
	return r.algebra.Add(r.algebra.Mul(r.number(n/base), r.numbers[base]), r.numbers[n%base])
}

// product multiplies the values of the position's components.
func (w *worker[V]) product(size int, share float64) tally[V] {
	first, work := len(w.saved), w.work
	w.free = w.split(size, w.free[:0])
	w.records[size].splitting.add(float32(w.work - work))
	t, end, tied := w.unit(), len(w.saved), size-len(w.free)
	w.records[size].parted.addShare(end-first != w.words || tied < size)
	for _, g := range w.free {
		t.value = w.algebra.Mul(t.value, w.anyOf(g))
	}
	for place := first; place < end && t.satisfiable; place += w.words {
		w.load(place)
		size := w.size()
		if part := w.component(size, share*float64(size)/float64(tied)); part.satisfiable {
			t.value = w.algebra.Mul(t.value, part.value)
		} else {
			t = part
		}
	}
	w.saved = w.saved[:first]
	return t
}

// anyOf returns the value of a group that nothing ties.
func (w *worker[V]) anyOf(g patch) V {
	if g.bits&(w.spelled[g.word]|w.blurred[g.word]) == 0 {
		return w.numbers[bits.OnesCount64(g.bits)]
	}
	sum := w.numbers[0]
	for g.bits != 0 {
		v := lowest(g.word, g.bits)
		sum, g.bits = w.algebra.Add(sum, w.weights[v]), g.bits&^w.alike[v]
	}
	return sum
}

// The work, in steps, that does not grow with a position.
const (
	decisionWork = 60
	lookupWork   = 40
	storeWork    = 40
)

// The first byte of a key.
const (
	byName = iota
	byShape
)

// component returns the value of a connected position, from the cache if it can.
func (w *worker[V]) component(size int, share float64) (t tally[V]) {
	r, mark := &w.records[size], len(w.keys)
	w.keys = w.appendKey(append(w.keys, byName))
	key := memo.NewKey(w.keys[mark:])
	// One key in 16 is always looked up, to measure what that gains.
	sampled := key.Hash>>32%16 == 0
	cached, found := sampled || r.worthCaching(), false
	if w.work += int64(w.words + 10); cached {
		t, found = w.cache.Get(key)
		w.work += lookupWork
	}
	if sampled {
		r.missed.addShare(!found)
	}
	if work, stored := w.work, w.stored; !found {
		t = w.unlessTabulated(&r.connected, size, func() tally[V] { return w.unlessShapeKnown(r, size, share) })
		if cached && !w.stopped {
			w.cache.Put(key, t, w.stored-stored)
			w.stored, w.work = w.stored+1, w.work+storeWork
		}
		r.work.add(float32(w.work - work))
	}
	w.keys = w.keys[:mark]
	return t
}

func (w *worker[V]) unlessShapeKnown(r *record, size int, share float64) tally[V] {
	if !w.anonymous || !w.writable || !w.shapes.worthTrying(r, size, w.work) {
		return w.branch(r, share)
	}
	work, mark := w.work, len(w.keys)
	w.keys = w.shaper.appendShape(append(w.keys, byShape), &w.position)
	key := memo.NewKey(w.keys[mark:])
	t, found := w.cache.Get(key)
	w.shapes.found.addShare(found)
	w.shapes.cost.add(float32(w.work-work) / float32(size))
	letters := w.letters()
	if w.shapes.spent += w.work - work; found && t.satisfiable && w.renaming != nil {
		t.value = w.renaming.Instance(t.value, letters)
	} else if !found {
		stored := w.stored
		t = w.branch(r, share)
		kept := t
		if t.satisfiable && w.renaming != nil {
			kept.value = w.renaming.Pattern(t.value, letters)
		}
		if !w.stopped {
			w.cache.Put(key, kept, memo.Costly+w.stored-stored)
		}
	}
	w.keys = w.keys[:mark]
	return t
}

// letters returns the words of the values in the order of the latest shape, if the algebra renames.
func (w *worker[V]) letters() []V {
	if w.renaming == nil {
		return nil
	}
	letters := make([]V, len(w.shaper.values))
	for i, v := range w.shaper.values {
		letters[w.shaper.ranks[i]] = w.weights[v]
	}
	return letters
}

// branch adds up the values of the position under each value of one group.
func (w *worker[V]) branch(r *record, share float64) tally[V] {
	mark := len(w.chosen)
	g, found := w.pick(w.anyHidden, effort(r.work, r.empty.mean))
	switch {
	case found == narrowed:
		return w.rest(mark, share)
	case found == refuted:
		w.chosen = w.chosen[:mark]
		return w.none()
	case g.bits == 0:
		return w.witness()
	}
	sum, place := w.none(), w.save()
	share /= float64(bits.OnesCount64(g.bits))
	var forks []*fork[V]
	for left := g.bits; left != 0 && !w.shouldStop(); {
		if left != g.bits {
			w.load(place)
		}
		values := left & w.alike[lowest(g.word, left)]
		done, part := w.done, share*float64(bits.OnesCount64(values))
		if left &^= values; left != 0 && w.isWorthAThread(r) {
			if f := w.fork(g.word, values, part); f != nil {
				forks = append(forks, f)
				continue
			}
		}
		sum = w.plus(sum, w.under(g.word, values, part))
		w.done = done + part
	}
	for _, f := range forks {
		sum = w.plus(sum, w.join(f))
	}
	w.saved = w.saved[:place]
	return sum
}

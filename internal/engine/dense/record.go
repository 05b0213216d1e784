package dense

import "github.com/cfsat/cfsat/internal/engine/eager"

// Each technique pays on some formulas and at some depths only. So the search
// keeps a record of how positions of each size turn out, and goes by that.

// average is a mean in which old samples fade.
type average struct {
	mean    float32
	samples int32
}

func (a *average) add(sample float32) {
	const memory = 128
	a.samples = min(a.samples+1, memory)
	a.mean += (sample - a.mean) / float32(a.samples)
}

func (a *average) addShare(happened bool) {
	if happened {
		a.add(1)
	} else {
		a.add(0)
	}
}

// record describes the positions with a certain number of open groups.
type record struct {
	work      average // of counting one
	solving   average // the work of looking for a model of one
	empty     average // the share without a model
	splitting average // the work of looking for components
	parted    average // the share that fell apart
	missed    average // the share that the cache did not have
	asked     uint32

	anyPosition, connected comparison
}

// comparison has the work that a truth table takes, and that the search takes in its place.
type comparison struct {
	table, search average
	asked         uint32
}

// sizesAhead is how far past the largest position for which truth tables pay they are tried.
const sizesAhead = 4

func (c *comparison) tablesWin() bool { return c.table.mean < c.search.mean }

// worthTabulating takes the slower way now and then, to keep the record true.
func (c *comparison) worthTabulating() bool {
	const firstFew, oneIn = 16, 128
	if c.asked++; c.asked <= firstFew {
		return c.asked%2 == 0 || eager.Choice%2 == 1
	}
	return c.tablesWin() != (c.asked%oneIn == 0)
}

func (c *comparison) budget() int64 {
	const least, overrun = 1000, 4
	return least + int64(overrun*c.search.mean)
}

// addTable counts the search too against a table that was given up.
func (c *comparison) addTable(work int64, finished bool) {
	if finished {
		c.table.add(float32(work))
	} else {
		c.table.add(float32(work) + c.search.mean)
	}
}

// effort returns how much work a decision may spend on looking ahead, given the
// work below it. Where few values fail, that finds little.
func effort(below average, failing float32) int64 {
	const unknown = 1 << 16
	if below.samples == 0 {
		return unknown
	}
	return int64(below.mean * (0.015 + failing/4))
}

// worthSplitting is false where nearly all positions have no model, or hardly any
// fall apart or come again. It lets some through, to keep the record true.
func (r *record) worthSplitting() bool {
	const oneIn, partedSaves = 16, 0.5
	r.asked++
	saved := r.work.mean * (partedSaves*r.parted.mean + 1 - r.missed.mean)
	return r.empty.mean < 7.0/8 && (r.asked%oneIn == 0 || saved >= r.splitting.mean)
}

// worthSolvingFirst is for projections: a search that may decide hidden variables refutes sooner.
func (r *record) worthSolvingFirst() bool { return r.empty.samples < 8 || r.empty.mean > 0.2 }

// worthCaching weighs what a look-up is likely to save against a miss in the processor's cache.
func (r *record) worthCaching() bool {
	return r.missed.samples < 16 || (1-r.missed.mean)*r.work.mean > lookupWork+storeWork
}

// shapeRecord describes the look-ups by shape.
type shapeRecord struct {
	found average // the share that the cache had
	cost  average // for each group
	spent int64
}

// worthTrying spends about a hundredth of the work on shapes, and more as they are found.
func (s *shapeRecord) worthTrying(r *record, size int, work int64) bool {
	const allowance = 1 << 20
	if r.work.samples == 0 || eager.Choice > 0 {
		return s.spent < allowance+work/16
	}
	return r.work.mean*max(0.01, s.found.mean/2) > s.cost.mean*float32(size) && s.spent < allowance+work/2
}

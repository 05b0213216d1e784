package search

import (
	"slices"
	"sync/atomic"
)

// All threads run the same search over one cache, as in the ABDADA scheme of
// game programs. A thread leaves a note on each component that it is in; another
// that comes by takes the other branch, or a sibling first. Notes are only
// hints: a lost or mistaken one costs time, and cannot change a count.

// minSharedSize is the size below which a component is not worth a note.
const minSharedSize = 12

// claims holds notes by hash: half the hash, the literal being explored, and
// whether that is the last branch.
type claims [1 << 12]atomic.Uint64

func (c *claims) slot(part *component) *atomic.Uint64 { return &c[part.key.Hash%uint64(len(c))] }

func (c *claims) note(part *component) (l Lit, last, found bool) {
	note := c.slot(part).Load()
	return Lit(uint32(note) >> 1), note&1 == 1, note != 0 && note>>32 == part.key.Hash>>32
}

func newNote(part *component, l Lit, last bool) uint64 {
	note := part.key.Hash>>32<<32 | uint64(l)<<1
	if last {
		note |= 1
	}
	return note
}

// claimLast says that both branches are taken. It leaves another component's
// note alone: that is older, so of a larger component, and matters more.
func (c *claims) claimLast(part *component, l Lit) {
	if _, _, found := c.note(part); found {
		c.slot(part).Store(newNote(part, l, true))
	}
}

func (c *claims) release(part *component) {
	if _, _, found := c.note(part); found {
		c.slot(part).Store(0)
	}
}

// join returns the branch to take first: the one that another thread leaves
// open or is finishing with, and otherwise own.
func (c *claims) join(part *component, own Lit, kinds []kind) Lit {
	if c.slot(part).CompareAndSwap(0, newNote(part, own, false)) {
		return own
	}
	l, last, found := c.note(part)
	if _, inside := slices.BinarySearch(part.vars, l.Var()); !found || !inside || kinds[l.Var()] == hidden {
		return own
	}
	if last {
		return l
	}
	return l.Not()
}

// takeUnclaimed moves to the front a component that no thread is in, if there is one.
func (c *claims) takeUnclaimed(parts []component) {
	for i := range parts {
		if _, _, found := c.note(&parts[i]); !found {
			parts[0], parts[i] = parts[i], parts[0]
			return
		}
	}
}

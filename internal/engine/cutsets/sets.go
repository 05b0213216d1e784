package cutsets

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/bdd"
)

// set is a set of sets of variables, as a node of a zero-suppressed diagram (Minato, 1993):
// those that lack its level's variable, and those that have it, which are never none.
type set = int32

const (
	none set = iota
	unit     // has only the empty set
)

type operation = int32

const (
	minusOp operation = iota + 1
	unabsorbedOp
	upToOp
	orOp
	andOp // and one more for each unit of its budget
)

type memo struct {
	op           operation
	f, g, result set
}

// bytesPerNode includes its slots, a share of the memos, and room to grow.
const bytesPerNode = 80

var errFull = fmt.Errorf("the diagram of the cut sets is %w", formula.ErrTooLarge)

// sets holds the nodes, each after its children. Once err is set, every operation
// returns soon, with a result that means nothing.
type sets struct {
	nodes    lists.Table[int32]
	memos    []memo
	maxNodes int
	poll     func() error
	steps    uint32
	err      error
}

func newSets(memory int64, poll func() error) *sets {
	z := &sets{memos: make([]memo, 1<<10), maxNodes: int(min(memory/bytesPerNode, 1<<29)), poll: poll}
	z.nodes.Intern(bdd.Bottom, none, none)
	z.nodes.Intern(bdd.Bottom, unit, none)
	return z
}

func (z *sets) parts(s set) (level bdd.Level, off, on set) {
	n := z.nodes.Items()[3*s : 3*s+3]
	return n[0], n[1], n[2]
}

func (z *sets) node(level bdd.Level, off, on set) set {
	if on == none {
		return off
	}
	s, _ := z.nodes.Intern(level, off, on)
	return s
}

// step reports whether work may go on.
func (z *sets) step() bool {
	if z.steps++; z.steps%bdd.PollEvery != 0 || z.err != nil {
		return z.err == nil
	}
	if z.err = z.poll(); z.err == nil && z.nodes.Len() > z.maxNodes {
		z.err = errFull
	}
	const maxMemos = 1 << 22
	if old := z.memos; len(old) < min(z.nodes.Len(), maxMemos) {
		z.memos = make([]memo, 4*len(old))
		for _, known := range old {
			*z.memo(known.op, known.f, known.g) = known
		}
	}
	return z.err == nil
}

func (z *sets) memo(op operation, f, g set) *memo {
	hash := (uint64(f)<<32 | uint64(g) + uint64(op)<<30) * 0x9e3779b97f4a7c15
	return &z.memos[hash>>40&uint64(len(z.memos)-1)]
}

func (z *sets) recall(op operation, f, g set) (set, bool) {
	known := z.memo(op, f, g)
	return known.result, known.op == op && known.f == f && known.g == g
}

func (z *sets) keep(op operation, f, g, result set) set {
	*z.memo(op, f, g) = memo{op, f, g, result}
	return result
}

// mapped makes an image of each node that the root uses from those of its children, and returns the root's.
func (z *sets) mapped(root set, image func(level bdd.Level, off, on set) set) set {
	const used = 1
	images := make([]set, max(root, unit)+1)
	images[root] = used
	for s := root; s > unit; s-- {
		if _, off, on := z.parts(s); images[s] == used {
			images[off], images[on] = used, used
		}
	}
	images[none], images[unit] = none, unit
	for s := unit + 1; s <= root && z.err == nil; s++ {
		if level, off, on := z.parts(s); images[s] == used {
			images[s] = image(level, images[off], images[on])
		}
	}
	return images[root]
}

// from returns the sets of g that have no variable above a level, and their children by it.
func (z *sets) from(g set, level bdd.Level) (rest, off, on set) {
	for {
		first, off, on := z.parts(g)
		switch {
		case first > level:
			return g, g, none
		case first == level:
			return g, off, on
		}
		g = off
	}
}

// minus returns the sets of f that are not in g. In neither may one set be part of another.
func (z *sets) minus(f, g set) set {
	switch {
	case f == g:
		return none
	case f <= unit || g <= unit:
		return f
	}
	level, f0, f1 := z.parts(f)
	g, g0, g1 := z.from(g, level)
	if f == g {
		return none
	}
	if result, known := z.recall(minusOp, f, g); known || !z.step() {
		return result
	}
	off, on := z.minus(f0, g0), z.minus(f1, g1)
	if off == f0 && on == f1 {
		return z.keep(minusOp, f, g, f)
	}
	return z.keep(minusOp, f, g, z.node(level, off, on))
}

// unabsorbed returns the sets of f that no set of g is part of. In g, no set may be part of another.
func (z *sets) unabsorbed(f, g set) set {
	switch {
	case f == g || g == unit:
		return none
	case f <= unit || g == none:
		return f
	}
	level, f0, f1 := z.parts(f)
	g, g0, g1 := z.from(g, level)
	if result, known := z.recall(unabsorbedOp, f, g); known || !z.step() {
		return result
	}
	off, on := z.unabsorbed(f0, g0), z.unabsorbed(z.unabsorbed(f1, g1), g0)
	if off == f0 && on == f1 {
		return z.keep(unabsorbedOp, f, g, f)
	}
	return z.keep(unabsorbedOp, f, g, z.node(level, off, on))
}

// upTo returns the sets of f that have at most that many variables.
func (z *sets) upTo(f set, size int) set {
	type span struct{ least, most int32 }
	spans := make([]span, max(f, unit)+1)
	spans[none].least = bdd.Bottom
	for s := unit + 1; s <= f; s++ {
		_, off, on := z.parts(s)
		spans[s] = span{min(spans[off].least, spans[on].least+1), max(spans[off].most, spans[on].most+1)}
	}
	var cut func(f set, size int32) set
	cut = func(f set, size int32) set {
		if size < spans[f].least {
			return none
		} else if size >= spans[f].most {
			return f
		}
		if result, known := z.recall(upToOp, f, size); known || !z.step() {
			return result
		}
		level, off, on := z.parts(f)
		return z.keep(upToOp, f, size, z.node(level, cut(off, size), cut(on, size-1)))
	}
	return cut(f, int32(min(size, bdd.MaxLevels)))
}

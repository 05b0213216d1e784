package tables

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
)

// What is left of a constraint is a node of its decision diagram: a residual. Equal
// rests of different constraints are the same node. A state is the set of residuals
// that are open, a bit for each.

// residual waits at the place of its first variable.
type residual struct {
	rest bdd.Edge
	bit  int32
	next int32 // at the same place, from 1
}

// Stand-ins for bits.
const (
	always   = -1 // the source of a constraint that begins here
	violated = -2
)

// hubDegree is the number of constraints that may begin at a variable before they
// share a bit for each of its values. That merges fewer states, but keeps them short.
const hubDegree = 64

// movesAt returns the moves of a place's literals by their sign, and brings the boundary past it.
func (w *walk) movesAt(place int32, b *boundary) []move {
	before := b.words()
	for i := w.waiting[place]; i != 0; i = w.residuals[i-1].next {
		b.takeBack(w.residuals[i-1].bit)
	}
	w.kept = append(w.kept[:0], b.used...)
	w.effects, w.clashes = [2][]bitPair{w.effects[0][:0], w.effects[1][:0]}, [2][]bitPair{w.clashes[0][:0], w.clashes[1][:0]}
	for i := w.waiting[place]; i != 0; {
		d := w.residuals[i-1]
		w.residuals[i-1].next, w.spareResidual, i = w.spareResidual, i, d.next
		low, high := w.diagrams.Children(d.rest)
		w.pass(b, 0, d.bit, high)
		w.pass(b, 1, d.bit, low)
	}
	beginning := w.beginning.Of(place)
	shared := [2]int32{always, always}
	for _, c := range beginning {
		whole := w.diagramOf(w.Constraints[c])
		low, high := whole, whole
		if w.diagrams.Level(whole) == place {
			low, high = w.diagrams.Children(whole)
		}
		for sign, rest := range [2]bdd.Edge{high, low} {
			if len(beginning) <= hubDegree || rest <= bdd.False {
				w.pass(b, sign, always, rest)
				continue
			}
			if shared[sign] == always {
				shared[sign] = b.firstFree()
				w.effects[sign] = append(w.effects[sign], bitPair{always, shared[sign]})
			}
			w.await(b, rest, shared[sign])
		}
	}
	for sign := range w.moves {
		m := &w.moves[sign]
		m.reset(before, b.words(), w.kept)
		m.clashes = append(m.clashes, w.clashes[sign]...)
		for _, e := range w.effects[sign] {
			switch {
			case e == bitPair{always, violated}:
				m.impossible = true
			case e.a == always:
				setBit(m.set, e.b)
			case e.b == violated:
				setBit(m.forbidden, e.a)
			case e.a == e.b:
				setBit(m.keep, e.a)
			default:
				m.carries = append(m.carries, e)
			}
		}
	}
	return w.moves[:]
}

// pass notes that under a literal, a source leaves a rest.
func (w *walk) pass(b *boundary, sign int, source int32, rest bdd.Edge) {
	if rest == bdd.True {
		return
	}
	bit := int32(violated)
	if rest != bdd.False {
		for int(rest) >= len(w.bitOf) {
			w.bitOf = append(w.bitOf, 0)
		}
		if w.bitOf[rest] == 0 {
			w.bitOf[rest] = b.firstFree() + 1
			w.await(b, rest, w.bitOf[rest]-1)
		}
		bit = w.bitOf[rest] - 1
		w.findClashes(sign, rest, bit)
	}
	w.effects[sign] = append(w.effects[sign], bitPair{source, bit})
}

func (w *walk) await(b *boundary, rest bdd.Edge, bit int32) {
	b.lend(bit)
	i, first := w.spareResidual, &w.waiting[w.diagrams.Level(rest)]
	if i == 0 {
		w.residuals = append(w.residuals, residual{})
		i = int32(len(w.residuals))
	}
	w.spareResidual, w.residuals[i-1], *first = w.residuals[i-1].next, residual{rest, bit, *first}, i
}

// findClashes lets a state die now that would otherwise live until its residuals meet.
func (w *walk) findClashes(sign int, rest bdd.Edge, bit int32) {
	const maxLooks = 8
	low, high := w.diagrams.Children(rest)
	if low != bdd.False && high != bdd.False {
		return
	}
	for i, looks := w.waiting[w.diagrams.Level(rest)], 0; i != 0 && looks < maxLooks; i, looks = w.residuals[i-1].next, looks+1 {
		other := w.residuals[i-1]
		if otherLow, otherHigh := w.diagrams.Children(other.rest); low == bdd.False && otherHigh == bdd.False || high == bdd.False && otherLow == bdd.False {
			w.clashes[sign] = append(w.clashes[sign], bitPair{bit, other.bit})
		}
	}
}

func (w *walk) diagramOf(r formula.Ref) bdd.Edge {
	if r.IsLit() {
		return w.diagrams.Variable(w.places[r.Lit().Var()]).NotIf(r.Negated())
	}
	start := len(w.operands)
	for _, operand := range w.Operands(r) {
		edge := w.diagramOf(operand)
		w.operands = append(w.operands, edge)
	}
	edge := w.diagrams.Gate(w.Formula, r, w.operands[start:])
	w.operands = w.operands[:start]
	return edge.NotIf(r.Negated())
}

// handOver moves the residuals of the places in a range to a boundary of their own.
func (w *walk) handOver(b *boundary, from, to int32) *boundary {
	side := new(boundary)
	for _, i := range w.waiting[from:to] {
		for ; i != 0; i = w.residuals[i-1].next {
			side.lend(w.residuals[i-1].bit)
			b.takeBack(w.residuals[i-1].bit)
		}
	}
	return side
}

// restriction returns the one move that keeps a boundary's bits of a state.
func (w *walk) restriction(b *boundary, before int) []move {
	w.moves[0].reset(before, b.words(), b.used)
	return w.moves[:1]
}

package sat

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/walk"
)

// gateWalk is PolSAT (Stachniak and Belov). Each literal has a distance from
// being true: 0 or 1 for an input, the sum over a conjunction's operands, and
// the least over a disjunction's. Flips try to bring the root's down to 0.
type gateWalk struct {
	*circuit
	values     []bool
	distances  []int64 // of each literal
	sums       []int64 // of each And's operands, which is its distance before the cap
	stale      []formula.Var
	candidates []formula.Var
	pending    []formula.Lit
	visited    []int64 // the last choice that passed each signal
	choices    int64
	latest     formula.Var // the last flip
}

// gateNoise is the chance of a random flip when no flip gets nearer.
const gateNoise = 0.25

// farthest caps distances, which sharing can double at every gate.
const farthest = 1 << 32

func newGateWalk(c *circuit) *gateWalk {
	n := c.numSignals()
	return &gateWalk{circuit: c, values: make([]bool, c.numInputs), distances: make([]int64, 2*n), sums: make([]int64, n), visited: make([]int64, n)}
}

func (w *gateWalk) Satisfied() bool    { return w.distances[w.root] == 0 }
func (w *gateWalk) Assignment() []bool { return w.values }

func (w *gateWalk) Restart(random *rand.Rand) int64 {
	for v := range formula.Var(w.numSignals()) {
		if w.isInput(v) {
			w.values[v] = random.IntN(2) == 1
		}
		w.sums[v] = 0
		for _, operand := range w.operandsOf(v) {
			w.sums[v] += w.distances[operand]
		}
		w.distances[v.Lit(true)], w.distances[v.Lit(false)] = w.measure(v)
	}
	return 1000 * int64(w.numInputs)
}

func (w *gateWalk) measure(v formula.Var) (toTrue, toFalse int64) {
	operands, d := w.operandsOf(v), w.distances
	switch {
	case w.isInput(v) && w.values[v]:
		return 0, 1
	case w.isInput(v):
		return 1, 0
	case w.isXor[v]:
		x, y := operands[0], operands[1]
		return min(d[x]+d[y.Not()], d[x.Not()]+d[y], farthest), min(d[x]+d[y], d[x.Not()]+d[y.Not()], farthest)
	case w.sums[v] > 0:
		return min(w.sums[v], farthest), 0
	}
	toFalse = farthest
	for _, operand := range operands {
		toFalse = min(toFalse, d[operand.Not()])
	}
	return 0, toFalse
}

// flip measures again, lowest first, the signals whose operands changed.
func (w *gateWalk) Flip(input formula.Var) {
	w.values[input] = !w.values[input]
	w.stale = append(w.stale[:0], input)
	for i := 0; i < len(w.stale); i++ {
		v := w.stale[i]
		toTrue, toFalse := w.measure(v)
		for sign, distance := range [2]int64{toTrue, toFalse} {
			l := v.Lit(sign == 0)
			if distance == w.distances[l] {
				continue
			}
			for _, gate := range w.usersOf(l) {
				w.sums[gate] += distance - w.distances[l]
				w.markStale(gate)
			}
			for _, gate := range w.usersOf(l.Not()) {
				w.markStale(gate)
			}
			w.distances[l] = distance
		}
	}
}

func (w *gateWalk) markStale(gate formula.Var) {
	if place, found := slices.BinarySearch(w.stale, gate); !found {
		w.stale = slices.Insert(w.stale, place, gate)
	}
}

func (w *gateWalk) Choose(random *rand.Rand) (formula.Var, bool) {
	if w.gatherCandidates(random); len(w.candidates) == 0 {
		return 0, false
	}
	var best walk.Lottery
	for _, v := range w.candidates {
		if v == w.latest && len(w.candidates) > 1 { // or every step uphill would be undone at once
			continue
		}
		w.Flip(v)
		best.Enter(v, w.distances[w.root], random)
		w.Flip(v)
	}
	if w.latest = best.Winner; best.Cost >= w.distances[w.root] && random.Float64() < gateNoise {
		w.latest = w.candidates[random.IntN(len(w.candidates))]
	}
	return w.latest, true
}

// gatherCandidates goes down from the root, into one false operand of each
// conjunction and the nearest operands of each disjunction. Now and then it
// takes a farther one too, as the nearest may be impossible.
func (w *gateWalk) gatherCandidates(random *rand.Rand) {
	const detour = 0.1
	w.choices++
	w.candidates, w.pending = w.candidates[:0], append(w.pending[:0], w.root)
	for i := 0; i < len(w.pending); i++ {
		l := w.pending[i]
		v, operands := l.Var(), w.operandsOf(l.Var())
		if w.distances[l] == 0 || w.visited[v] == w.choices {
			continue
		}
		switch w.visited[v] = w.choices; {
		case w.isInput(v):
			w.candidates = append(w.candidates, v)
		case w.isXor[v]:
			w.pending = append(w.pending, operands[0], operands[0].Not(), operands[1], operands[1].Not())
		case l.Negated():
			for _, operand := range operands {
				if w.distances[operand.Not()] == w.distances[l] || random.Float64() < detour {
					w.pending = append(w.pending, operand.Not())
				}
			}
		default:
			at := random.IntN(len(operands))
			for w.distances[operands[at]] == 0 {
				at = (at + 1) % len(operands)
			}
			w.pending = append(w.pending, operands[at])
		}
	}
}

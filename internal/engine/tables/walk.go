package tables

import (
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// walk finds the states down a plan. It looks at a constraint only on reaching it,
// so a bad plan is given up at little cost.
type walk struct {
	*reduce.Structure
	Plan
	Options
	forecast
	stepper
	siblings

	places        []int32            // of each variable
	beginning     lists.Lists[int32] // the constraints whose first variable is at each place
	diagrams      *bdd.Manager       // its levels are places
	waiting       []int32            // of each place: its first residual, from 1
	residuals     []residual
	spareResidual int32
	bitOf         []int32 // of each edge that has been a residual, from 1

	states int64
	widest int   // the most parts of any table
	held   int64 // the bytes of traces and values

	moves            [2]move
	effects, clashes [2][]bitPair
	kept             []uint64
	operands         []bdd.Edge
	spareTables      []*table
}

func newWalk(p *reduce.Structure, plan Plan, options Options, meter race.Meter) *walk {
	const diagramStepCost = 30
	n := len(plan.order)
	w := &walk{Structure: p, Plan: plan, Options: options, places: make([]int32, n), waiting: make([]int32, n)}
	w.diagrams = bdd.New(options.Memory, func() error { return w.spend(bdd.PollEvery*diagramStepCost, w.left) })
	for place, v := range plan.order {
		w.places[v] = int32(place)
	}
	firsts, balance := make([]int32, len(p.Constraints)), make([]int32, n+1)
	for c, constraint := range p.Constraints {
		scope := p.Scopes.Of(int32(c))
		if len(scope) == 0 {
			continue
		}
		first, last := int32(n), int32(0)
		for _, v := range scope {
			first, last = min(first, w.places[v]), max(last, w.places[v])
		}
		size := int32(1)
		if p.IsGroup(constraint) {
			size = int32(bits.Len(uint(len(scope))))
		}
		firsts[c], balance[first] = first, balance[first]-size
		balance[last] += size
	}
	w.beginning = lists.Build(n, func(add func(place, constraint int32)) {
		for c, first := range firsts {
			add(first, int32(c))
		}
	})
	w.forecast = newForecast(plan.measure(balance), meter)
	if p.Projected() {
		w.toCome = projectionShare
	}
	w.unreported = literalCost * float64(len(p.Scopes.Items()))
	return w
}

func (w *walk) newTable() *table {
	if len(w.spareTables) == 0 {
		return new(table)
	}
	t := w.spareTables[len(w.spareTables)-1]
	w.spareTables = w.spareTables[:len(w.spareTables)-1]
	return t
}

func (w *walk) recycle(t *table) { w.spareTables = append(w.spareTables, t) }

// start returns the table of the one state that asks nothing.
func (w *walk) start() *table { return &table{words: 1, bits: []uint64{0}} }

// follow returns the table that the moves lead to, and leaves the arcs in the shards.
func (w *walk) follow(from *table, moves []move, dead []bool) (*table, error) {
	// Each successor is filed, has an arc and may be in a shard and a table, with room to grow.
	const maxStates = 1 << 29
	if n := int64(from.len()); n > maxStates || !w.fits(n*int64(48+64*len(moves[0].keep))) {
		return nil, errTooWide
	}
	to := w.newTable()
	if w.advance(from, to, moves, dead, w.Threads); to.len() == 0 {
		return nil, errNoModel
	}
	return to, nil
}

// decide returns the table after a place's variable, and recycles the one before.
func (w *walk) decide(place int32, from *table, b *boundary) (*table, error) {
	moves := w.movesAt(place, b)
	if w.diagrams.Err != nil {
		return nil, w.diagrams.Err
	}
	parts := 0
	for _, m := range moves {
		parts += 3*len(m.keep) + len(m.carries) + len(m.clashes)
	}
	if n := parts * from.len(); n > w.widest { // fresh memory is dear
		w.unreported, w.widest = w.unreported+roomCost*float64(n-w.widest), n
	}
	if err := w.passed(place, from.len(), stateCost+partCost*float64(parts)); err != nil {
		return nil, err
	}
	if w.isTwin(place, int64(from.len())) {
		return nil, errTwin
	}
	defer w.recycle(from)
	return w.follow(from, moves, nil)
}

// fork is the division of a table's states between a side branch and the rest.
type fork struct {
	side    *trace
	entries []int32 // at twice each state: the state with which it enters the side
}

// branch explores a side branch, and returns the table of the rest without the
// states that fail on the side. It recycles the table before.
func (w *walk) branch(place, end int32, from *table, b *boundary) (f fork, rest *table, err error) {
	side := w.handOver(b, place, end)
	entering, err := w.follow(from, w.restriction(side, from.words), nil)
	if err != nil {
		return f, nil, err
	}
	f.entries = w.targets(from.len())
	if f.side, err = w.explore(place, end, entering, side); err != nil {
		return f, nil, err
	}
	var dead []bool
	if slices.Contains(f.side.dead, true) {
		dead = make([]bool, from.len())
		for i := range dead {
			dead[i] = f.side.dead[f.entries[2*i]]
		}
	}
	if err := w.spend(2*(stepCost+(stateCost+3*partCost*float64(from.words))*float64(from.len())), w.left); err != nil {
		return f, nil, err
	}
	defer w.recycle(from)
	rest, err = w.follow(from, w.restriction(b, from.words), dead)
	return f, rest, err
}

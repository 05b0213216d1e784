package tables

import (
	"slices"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// trace is the rules of a subtree, still without values.
type trace struct {
	stages []stage
	dead   []bool // of each state that enters it
}

// stage is a table of a trace. Two numbers for each state say where it leads: by
// each literal of a variable, or into a side branch and on past that.
type stage struct {
	leads    []int32
	variable Var
	side     *trace
}

const nowhere = -1

func (s *stage) len() int { return len(s.leads) / 2 }

// targets returns the latest arcs by their origins.
func (w *walk) targets(states int) []int32 {
	const stageBytes = 64
	leads := slices.Repeat([]int32{nowhere}, 2*states)
	w.held += int64(4*len(leads) + stageBytes)
	w.enter(leads)
	return leads
}

func (w *walk) enter(leads []int32) {
	w.inParallel(len(w.shards), func(i int, _ *crew) {
		for _, a := range w.shards[i].arcs {
			leads[a.origin] = int32(w.shards[i].first) + int32(a.target)
		}
	})
}

// explore finds the states of the subtree in a range of places. It takes over the table.
func (w *walk) explore(place, limit int32, current *table, b *boundary) (t *trace, err error) {
	t = new(trace)
	for place < limit {
		states := current.len()
		if end, found := w.branchEnd(place, limit); found {
			var f fork
			if f, current, err = w.branch(place, end, current, b); err != nil {
				return nil, err
			}
			w.enter(f.entries[1:])
			t.stages, place = append(t.stages, stage{leads: f.entries, side: f.side}), end
			continue
		}
		if current, err = w.decide(place, current, b); err != nil {
			return nil, err
		}
		t.stages, place = append(t.stages, stage{leads: w.targets(states), variable: w.order[place]}), place+1
	}
	w.recycle(current)
	t.prune()
	return t, nil
}

// prune cuts the leads to states that cannot reach the end.
func (t *trace) prune() {
	var spare []bool
	t.dead = []bool{false}
	for _, s := range slices.Backward(t.stages) {
		dead := slices.Grow(spare[:0], s.len())[:s.len()]
		for i := range dead {
			leads := s.leads[2*i:][:2]
			if leads[1] != nowhere && t.dead[leads[1]] {
				leads[1] = nowhere
			}
			if s.side != nil && leads[1] == nowhere || s.side == nil && leads[0] != nowhere && t.dead[leads[0]] {
				leads[0] = nowhere
			}
			dead[i] = leads[0] == nowhere && leads[1] == nowhere
		}
		t.dead, spare = dead, t.dead
	}
}

// evaluate patches in the rules from the bottom up, and returns the value of each
// state that enters a trace. It uses the trace up.
func evaluate[V any](w *walk, t *trace, a algebra.Algebra[V]) (values []V, err error) {
	var spare []V
	values = []V{a.Word(nil, nil)}
	for at := len(t.stages) - 1; at >= 0; at-- {
		s, below := t.stages[at], values
		values, spare, t.stages[at] = slices.Grow(spare[:0], s.len())[:s.len()], below, stage{}
		rule, err := rulesOf(w, s, below, a)
		if err != nil {
			return nil, err
		}
		if w.busy = max(min(len(w.crews), s.len()/shardStates), 1); w.Lasting {
			w.busy = 1
		}
		w.inParallel((s.len()+shardStates-1)/shardStates, func(block int, _ *crew) {
			for i := block * shardStates; i < min((block+1)*shardStates, len(values)); i++ {
				values[i] = rule(s.leads[2*i], s.leads[2*i+1])
			}
		})
		if err := w.spend(stateCost*float64(s.len()), w.left); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// rulesOf returns what gives a state of a stage its value, by its leads.
func rulesOf[V any](w *walk, s stage, below []V, a algebra.Algebra[V]) (func(first, second int32) V, error) {
	if s.side != nil {
		sides, err := evaluate(w, s.side, a)
		return func(side, rest int32) V {
			if rest == nowhere {
				return a.Zero()
			}
			return a.Mul(sides[side], below[rest])
		}, err
	}
	spell := speller(a, w.Variables[s.variable])
	return func(yes, no int32) V {
		switch {
		case yes == nowhere && no == nowhere:
			return a.Zero()
		case yes == nowhere:
			return spell(1, below[no])
		case no == nowhere:
			return spell(0, below[yes])
		}
		return a.Add(spell(0, below[yes]), spell(1, below[no]))
	}, nil
}

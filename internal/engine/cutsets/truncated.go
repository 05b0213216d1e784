package cutsets

import (
	"cmp"
	"math"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
)

// budget admits the sets whose variables' costs add up to no more than a limit.
type budget struct {
	costs []int32 // of each variable
	limit int32
}

// budgets returns those that admit every wanted set, and few others.
func (s *search) budgets() (all []budget) {
	n := s.formula.Vars().Len()
	if s.MaxOrder >= 0 {
		all = append(all, budget{slices.Repeat([]int32{1}, n), int32(min(s.MaxOrder, n))})
	}
	if s.Cutoff > 0 {
		const units = 64 // finer ones would seldom find a result again
		b, whole := budget{make([]int32, n), units}, -math.Log2(min(s.Cutoff, 0.5))
		for v, p := range s.Probabilities {
			b.costs[v] = int32(min(surprise(p)/whole*units, units+1))
		}
		all = append(all, b)
	}
	return all
}

// cheapest returns the cost of a module's cheapest set.
func (b budget) cheapest(m *module) int32 {
	if m.parts == nil {
		return min(b.costs[m.variable], b.limit+1)
	}
	cost := b.cheapest(&m.parts[0])
	for i := 1; i < len(m.parts); i++ {
		if part := b.cheapest(&m.parts[i]); m.op == formula.Or {
			cost = min(cost, part)
		} else {
			cost = min(cost+part, b.limit+1)
		}
	}
	return cost
}

// truncation builds the minimal sets of each gate from those of its operands, and drops those past
// a budget at once. It needs a formula without negation, but not that formula's whole diagram.
// What it keeps is minimal, since any part of a set within the budget is within it too.
type truncation struct {
	*sets
	costs []int32 // of each level
	limit int32
	least []int32 // of each node: the cost of its cheapest set
}

// isMonotone reports whether f has only And, Or and at-least gates, once negations are pushed to its
// variables, and whether all of those are events.
func isMonotone(f *formula.Formula) bool {
	signs, _ := signsOf(f)
	for v, s := range signs {
		if s&negative != 0 || s != 0 && !f.Vars().IsShown(formula.Var(v)) {
			return false
		}
	}
	return true
}

func (t *truncation) run(f *formula.Formula, order []formula.Var, modules []module, b budget) set {
	levels := make([]bdd.Level, len(order))
	for level, v := range order {
		levels[v], t.costs = bdd.Level(level), append(t.costs, b.cheapest(&modules[v]))
	}
	t.limit, t.least = b.limit, []int32{none: b.limit + 1, unit: 0}
	images := make([]set, f.NumGates()) // of each gate, negated if it occurs so
	image := func(r formula.Ref) set {
		if r.IsLit() {
			return t.and(t.node(levels[r.Lit().Var()], none, unit), unit, t.limit)
		}
		return images[r.Gate()]
	}
	_, gates := signsOf(f)
	for i, s := range gates {
		if s == 0 {
			continue
		}
		gate := formula.GateRef(i)
		var operands []set
		for _, operand := range f.Operands(gate) {
			operands = append(operands, image(operand))
		}
		needed, _ := f.Bounds(gate)
		switch f.Op(gate) {
		case formula.And:
			needed = len(operands)
		case formula.Or:
			needed = 1
		}
		if s == negative {
			needed = len(operands) - needed + 1
		}
		images[i] = t.atLeast(needed, operands)
	}
	return image(f.Root())
}

func (t *truncation) atLeast(needed int, operands []set) set {
	// From the bottom up, each operand mostly adds nodes on top of what is there.
	level := func(s set) bdd.Level { level, _, _ := t.parts(s); return level }
	slices.SortStableFunc(operands, func(a, b set) int { return cmp.Compare(level(b), level(a)) })
	having := make([]set, needed+1) // so many of the operands up to now
	having[0] = unit
	for i, operand := range operands {
		for n := min(i+1, needed); n >= max(needed-(len(operands)-1-i), 1) && t.step(); n-- {
			having[n] = t.or(having[n], t.and(having[n-1], operand, t.limit))
		}
	}
	return having[needed]
}

func (t *truncation) cheapest(s set) int32 {
	for next := set(len(t.least)); next <= s; next++ {
		level, off, on := t.parts(next)
		t.least = append(t.least, min(t.least[off], t.costs[level]+t.least[on]))
	}
	return t.least[s]
}

// split returns the first level of f and g, and their children by it.
func (t *truncation) split(f, g set) (level bdd.Level, f0, f1, g0, g1 set) {
	first, _, _ := t.parts(f)
	second, _, _ := t.parts(g)
	level = min(first, second)
	_, f0, f1 = t.from(f, level)
	_, g0, g1 = t.from(g, level)
	return level, f0, f1, g0, g1
}

// or returns the minimal ones of the sets of f and of g.
func (t *truncation) or(f, g set) set {
	switch f, g = min(f, g), max(f, g); f {
	case none, g:
		return g
	case unit:
		return unit
	}
	if result, known := t.recall(orOp, f, g); known || !t.step() {
		return result
	}
	level, f0, f1, g0, g1 := t.split(f, g)
	off := t.or(f0, g0)
	return t.keep(orOp, f, g, t.node(level, off, t.unabsorbed(t.or(f1, g1), off)))
}

// and returns the minimal unions of a set of f and one of g that cost no more than left.
func (t *truncation) and(f, g set, left int32) set {
	switch f, g = min(f, g), max(f, g); {
	case max(t.cheapest(f), t.cheapest(g)) > left:
		return none
	case g == unit:
		return unit
	case f == g:
		f = unit
	}
	if result, known := t.recall(andOp+left, f, g); known || !t.step() {
		return result
	}
	level, f0, f1, g0, g1 := t.split(f, g)
	off, rest := t.and(f0, g0, left), left-t.costs[level]
	on := t.or(t.or(t.and(f1, g1, rest), t.and(f1, g0, rest)), t.and(f0, g1, rest))
	return t.keep(andOp+left, f, g, t.node(level, off, t.unabsorbed(on, off)))
}

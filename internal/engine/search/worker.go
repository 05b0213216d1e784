package search

import (
	"math"

	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// worker is one thread's search. It enters a component only when it has a model
// of everything that is still open. Learned clauses then cannot cut a count
// short on account of an unsatisfiable sibling, so every cached value is final.
type worker[V any] struct {
	splitter
	*run[V]
	*attempt[V]
	number  int // the first leads: it improves the attempt and reports progress
	stopped bool
	earlier int64     // the work on other networks
	polled  int64     // the work at the last poll
	told    race.Cost // its cost then
	done    float64   // the share of the search that is behind it
	counted int64     // the components that it has put into the cache
	forks   int       // decisions with models both ways

	visits     []visit    // the components that it is in, the outermost first
	handedOver *handed[V] // one of them, to which it is returning

	instead func(c *component, share float64, depth int) V // of counting a component in full; may be nil

	cases cases

	factors stack[V]
	fixed   []Lit
	free    []Var
	scope   []Var
	doubles []V // of the unit: 1, 2, 4, 8, ...
}

func (w *worker[V]) effort() int64 { return w.earlier + w.work + w.solver.Visits }

// cost returns the worker's work on its present network.
func (w *worker[V]) cost() race.Cost {
	return scanCost*race.Cost(w.work) + componentCost*race.Cost(w.lookups) + w.solver.Cost()
}

// count returns the value of a component that the solver's model satisfies.
func (w *worker[V]) count(c *component, share float64, depth int) V {
	if depth > deep.Limit {
		return deep.Call(func() V { return w.count(c, share, 0) })
	}
	if w.instead != nil {
		return w.instead(c, share, depth)
	}
	w.visits = append(w.visits, visit{component: c, since: w.cost(), begun: w.done, share: share})
	value := w.decide(c, share, depth)
	if w.visits = w.visits[:len(w.visits)-1]; w.handedOver != nil && w.handedOver.component == c {
		value, w.handedOver, w.stopped = w.handedOver.value, nil, false
		w.cache.Put(c.key, value, math.MaxInt32)
	}
	return value
}

// decide adds up both values of a variable. The sum means nothing if the worker has stopped.
func (w *worker[V]) decide(c *component, share float64, depth int) V {
	first := w.choose(c)
	shared := w.claims != nil && len(c.vars) >= eager.After(minSharedSize)
	if shared {
		first = w.claims.join(c, first, w.kinds)
		defer w.claims.release(c)
	}
	level, done, begun := w.solver.Level(), w.done, w.counted+w.solver.Conflicts
	sum, modelFits := w.algebra.Zero(), w.solver.Model()[first.Var()] != first.Negated()
	ways := 0
	for i, l := range [2]Lit{first, first.Not()} {
		if shared {
			if value, found := w.cache.Get(c.key); found {
				w.done = done + share
				return value
			}
			if i == 1 {
				w.claims.claimLast(c, l)
			}
		}
		if w.solver.Decide(l); !w.solver.Propagate() {
			w.solver.Learn()
		} else if value, satisfiable := w.branch(c, modelFits && i == 0, share/2, depth); satisfiable {
			sum, ways = w.algebra.Add(sum, value), ways+1
		}
		if w.solver.Backtrack(level); w.shouldStop() {
			return sum
		}
		w.done = done + share/2*float64(i+1)
	}
	w.forks += ways / 2
	w.cache.Put(c.key, sum, w.counted+w.solver.Conflicts-begun)
	w.counted++
	return sum
}

// branch returns the value of what the trail leaves of a component, or false if
// that has no model. modelFits says that the solver's model is known to be one.
func (w *worker[V]) branch(parent *component, modelFits bool, share float64, depth int) (product V, satisfiable bool) {
	if !w.connect(parent) {
		w.solver.Learn()
		return product, false
	}
	marks, factorMark := w.mark(), w.factors.mark()
	defer func() {
		w.rewind(marks)
		w.factors.rewind(factorMark)
	}()
	parts := w.split(parent)
	factors := w.factors.take(len(parts) + 1)[:0]
	unknown, size := parts[:0], 0
	w.scope = w.scope[:0]
	for i := range parts {
		part := &parts[i]
		if part.visible {
			w.makeKey(part)
			w.lookups++
			if value, found := w.cache.Get(part.key); found {
				factors = append(factors, value)
				continue
			}
		}
		if !modelFits && !w.satisfiedByModel(part) {
			w.scope = append(w.scope, part.vars...)
		}
		if part.visible {
			unknown, size = append(unknown, *part), size+len(part.vars)*len(part.vars)
		}
	}
	if len(w.scope) > 0 && w.solver.Extend(w.scope, nil, w.shouldStop) != cdcl.Satisfied {
		return product, false
	}
	factors = append(factors, w.word(parent))
	for i := range unknown {
		if w.claims != nil && i+1 < len(unknown) {
			w.claims.takeUnclaimed(unknown[i:])
		}
		part := &unknown[i]
		if factors = append(factors, w.count(part, share*float64(len(part.vars)*len(part.vars))/float64(size), depth+1)); w.stopped {
			return product, false
		}
	}
	return algebra.Product(w.algebra, factors), true
}

// word returns the value of a component's variables that are now assigned or free.
func (w *worker[V]) word(parent *component) V {
	w.fixed, w.free = w.fixed[:0], w.free[:0]
	doublings := 0
	var aliased []V
	for _, v := range parent.vars {
		value := w.values[v.Lit(true)]
		switch kind := w.kinds[v]; {
		case kind == spelled && value != cdcl.Unassigned:
			w.fixed = w.Spell(w.fixed, v.Lit(value == cdcl.True))
		case kind > spelled || value != cdcl.Unassigned || w.frequency(v) > 0:
		case kind == optional:
			doublings++
		case len(w.Variables[v].Literals) == 1:
			w.free = append(w.free, w.Variables[v].Literals[0].Var())
		default:
			aliased = append(aliased, w.algebra.Add(
				w.algebra.Word(w.Spell(nil, v.Lit(true)), nil), w.algebra.Word(w.Spell(nil, v.Lit(false)), nil)))
		}
	}
	word := w.powerOfTwo(doublings)
	if len(w.fixed)+len(w.free) > 0 {
		word = w.algebra.Mul(word, w.algebra.Word(w.fixed, w.free))
	}
	if len(aliased) > 0 {
		word = w.algebra.Mul(word, algebra.Product(w.algebra, aliased))
	}
	return word
}

func (w *worker[V]) powerOfTwo(n int) V {
	const remembered = 256
	if n > remembered {
		return w.algebra.Mul(w.powerOfTwo(n/2), w.powerOfTwo(n-n/2))
	}
	for len(w.doubles) <= n {
		last := w.doubles[len(w.doubles)-1]
		w.doubles = append(w.doubles, w.algebra.Add(last, last))
	}
	return w.doubles[n]
}

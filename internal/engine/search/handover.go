package search

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/eager"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A decision scans its whole component, so a long narrow one costs the search its
// length squared. Once the search has spent on a component what tables would need
// at least, it offers it to them. Offers that fail take a fixed share of the work.

const (
	offerCost     = 3000 // for each constraint, before any state is made
	searchPerLoss = 6    // the search's work for each unit lost on offers
	smallestOffer = 64   // variables; below it the scans are cheap
)

// visit is a component that a worker is in.
type visit struct {
	*component
	since        race.Cost // the worker's cost on entering
	begun, share float64   // the share of the search that was done then, and that it stands for
	refused      race.Cost // what had been spent on it at the last offer
}

// handed is the value of a component that a worker is still in.
type handed[V any] struct {
	component *component
	value     V
}

// handOver is the account of the offers.
type handOver struct {
	searched, lost race.Cost // by the leading worker, and on offers that failed
	accepted       int64
}

// budget is what the search seems to have left of a component, within a few times what it has spent.
func (v *visit) budget(spent race.Cost, done float64) race.Cost {
	const most = 4
	if finished := (done - v.begun) / v.share; finished > 1.0/(most+1) {
		return spent * max((1-finished)/finished, 1)
	}
	return most * spent
}

// offer tries the outermost component whose time has come.
func (w *worker[V]) offer() {
	if w.lost*searchPerLoss > w.searched {
		return
	}
	for depth := 0; depth < len(w.visits); depth += 1 + depth/2 { // neighbours are much alike
		v := &w.visits[depth]
		spent, least := w.cost()-v.since, eager.After[race.Cost](offerCost)*race.Cost(len(v.constraints))
		if len(v.vars) < eager.After(smallestOffer) || spent < 4*max(least, v.refused) {
			continue
		}
		value, cost, ok := w.Narrow(w.asProblem(v.component), v.budget(spent, w.done))
		if ok {
			w.handedOver = &handed[V]{v.component, value}
			w.accepted++
		} else {
			v.refused, w.lost = spent, w.lost+cost+least
		}
		return
	}
}

// asProblem returns a component as it was when the search entered it.
func (n *network) asProblem(c *component) *reduce.Problem {
	var b formula.Builder
	var conjuncts, operands []formula.Ref
	for _, constraint := range c.constraints {
		literals := []Lit{constraint.a, constraint.b}
		if constraint.shape != binary {
			literals = n.literals[constraint.a:constraint.b]
		}
		operands = operands[:0]
		for _, l := range literals { // those of other variables were false
			if at, inside := slices.BinarySearch(c.vars, l.Var()); inside {
				operands = append(operands, Var(at).Ref().NotIf(l.Negated()))
			}
		}
		if constraint.shape == atMostOne {
			conjuncts = append(conjuncts, b.Between(0, 1, operands...))
		} else {
			conjuncts = append(conjuncts, b.Or(operands...))
		}
	}
	variables := make([]reduce.Variable, len(c.vars))
	for i, v := range c.vars {
		variables[i] = n.meaning(v)
	}
	return reduce.ProblemOf(&b, conjuncts, variables)
}

package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/decompose"
	"github.com/cfsat/cfsat/internal/engine/eager"
)

// A gate that must be spelled is never dropped, so a circuit keeps its whole width. But often
// a few control signals hold it together: a value of one decides hundreds of gates, and what
// is left is narrow, in another way in each case. No one decomposition sees that. So a search
// by cases decides such signals first, and decomposes each component anew once it is narrow.

// narrowEnough is the cost, in bits, of a decomposition that is worth following. On
// mc2022_track1_121, which has 70 at the top, 14 takes 1.5 times as long and 20 at least that.
const narrowEnough = 17.0

// cases is a worker's state in a search by cases.
type cases struct {
	considered, chosen bool

	bonus  []float64 // as a guide's, from the decomposition of each narrow component
	narrow int       // the depth of the one that the worker is in, from 1; or 0
}

// goesByCases reports whether the search does. It decides that once, when the search has
// done a few times the work of an estimate, and then starts it again with the cache that it has.
func (w *worker[V]) goesByCases() bool {
	const (
		stepsPerConstraint = 2000
		reachable          = 32 // bits
		// Where clauses are learned, a width says little: mc2022_track1_107 has 118 bits
		// and takes 2 s, with a conflict in every other decision.
		forksPerConflict = 16
	)
	own, n := &w.cases, w.splitter.network
	if !w.Cases || own.considered || w.latest.Load() != w.attempt || w.effort() < eager.After(stepsPerConstraint*int64(len(n.constraints))) {
		return own.chosen
	}
	own.considered, own.chosen = true, eager.Choice%2 == 1
	if !own.chosen && forksPerConflict*w.solver.Conflicts > int64(w.forks) {
		return false
	}
	probe, tree := newSplitter(n), *w.guide.tree
	limit := min(tree.Cost-worthRestarting, reachable)
	tree.Cost = probe.costByCases(limit)
	w.work += probe.work + probe.solver.Visits
	if own.chosen = own.chosen || tree.Cost < limit; own.chosen {
		own.bonus = make([]float64, len(n.kinds))
		w.adopt(&candidate{network: n, tree: &tree})
	}
	return own.chosen
}

// choose returns a variable of the component that the worker has just entered, with its value in the model.
func (w *worker[V]) choose(c *component) Lit {
	own, depth := &w.cases, len(w.visits)
	if !own.chosen {
		return w.guide.choose(&w.splitter, c)
	}
	if own.narrow == 0 || depth <= own.narrow {
		tree := w.decomposed(c)
		if own.narrow = 0; tree.Cost > eager.After(narrowEnough) {
			v := w.mostDecisive(c)
			return v.Lit(w.solver.Model()[v])
		}
		own.narrow = depth
		for place, level := range tree.Depths() {
			v := c.vars[place]
			if own.bonus[v] = -levelWeight * float64(level); w.kinds[v] == hidden {
				own.bonus[v] = math.Inf(-1)
			}
		}
	}
	return (&guide{bonus: own.bonus}).choose(&w.splitter, c)
}

// decomposed returns a tree of a component, which numbers its variables by their places.
func (s *splitter) decomposed(c *component) *decompose.Tree {
	const stepsPerLiteral = 20
	var scopes lists.Lists[Var]
	var scope []Var
	for _, constraint := range c.constraints {
		literals := []Lit{constraint.a, constraint.b}
		if constraint.shape != binary {
			literals = s.literals[constraint.a:constraint.b]
		}
		scope = scope[:0]
		for _, l := range literals {
			if place, inside := slices.BinarySearch(c.vars, l.Var()); inside {
				scope = append(scope, Var(place))
			}
		}
		scopes.Append(scope...)
	}
	s.work += stepsPerLiteral * int64(len(scopes.Items()))
	return decompose.New(len(c.vars), &scopes).Improve(0)
}

// mostDecisive looks ahead for the shown variable whose two values force the most others. Their
// sum did a fifth better than their product, on ProbLog's programs and on ISCAS circuits.
func (s *splitter) mostDecisive(c *component) (best Var) {
	const probed = 64 // a control signal occurs often
	shown := slices.DeleteFunc(slices.Clone(c.vars), func(v Var) bool { return s.kinds[v] == hidden })
	slices.SortStableFunc(shown, func(a, b Var) int { return cmp.Compare(s.frequency(b), s.frequency(a)) })
	most := 0
	for _, v := range shown[:min(len(shown), probed)] {
		if forced := s.forcedBy(v.Lit(true)) + s.forcedBy(v.Lit(false)); forced > most {
			best, most = v, forced
		}
	}
	return best
}

// forcedBy counts the variables that propagation fixes after a literal: all, if it fails.
func (s *splitter) forcedBy(l Lit) int {
	defer s.solver.Backtrack(s.solver.Level())
	before := len(s.solver.Trail())
	if s.solver.Decide(l); !s.solver.Propagate() {
		return len(s.kinds)
	}
	return len(s.solver.Trail()) - before
}

// costByCases estimates the bits of a search by cases from a few random paths (Knuth, 1975). It gives up at a limit.
func (s *splitter) costByCases(limit float64) float64 {
	const paths = 4
	random, sum := rand.New(rand.NewPCG(1, 1)), 0.0
	for i := 0; i < paths && sum < math.Exp2(limit); i++ {
		sum += math.Exp2(s.costOfPath(s.whole(), limit+math.Log2(paths), random)) / paths
	}
	return math.Log2(sum)
}

// costOfPath goes on in the largest part of what is left of a component, and returns the
// bits that the search would have if all paths were like this one. A dead end tells nothing,
// and counts as the limit.
func (s *splitter) costOfPath(parent *component, limit float64, random *rand.Rand) float64 {
	defer s.solver.Backtrack(s.solver.Level())
	defer s.rewind(s.mark())
	if !s.connect(parent) {
		return limit
	}
	parts := slices.DeleteFunc(s.split(parent), func(c component) bool { return !c.visible })
	if len(parts) == 0 {
		return 0
	}
	largest := slices.MaxFunc(parts, func(a, b component) int { return len(a.vars) - len(b.vars) })
	if cost := s.decomposed(&largest).Cost; min(cost, limit) <= narrowEnough {
		return cost
	}
	l, level := s.mostDecisive(&largest).Lit(random.IntN(2) == 0), s.solver.Level()
	for _, l := range [2]Lit{l, l.Not()} {
		if s.solver.Decide(l); s.solver.Propagate() {
			return 1 + s.costOfPath(&largest, limit-1, random)
		}
		s.solver.Backtrack(level)
	}
	return limit
}

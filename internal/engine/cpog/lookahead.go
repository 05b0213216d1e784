package cpog

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// byLookAhead is for clauses that form no gates, as random ones do. Learned clauses help
// little there. It tries a few variables both ways, and takes a value that fails, or else the
// variable that leaves the tightest clauses, as Satz does (Li and Anbulagan, 1997).
type byLookAhead struct {
	byActivity
	clauses    lists.Lists[Lit]
	shortens   lists.Lists[int32] // the clauses that have a literal's negation
	demand     []float32          // of each literal: the tightness of its clauses
	candidates []candidate
}

type candidate struct {
	Var
	promise float32
}

// Measured on random clauses of three literals, where half or twice of either makes little difference.
const (
	mostCandidates  = 16
	longestLookedAt = 8 // of the learned clauses
)

const (
	mostForLookAhead = 1000 // variables, since each decision reads all clauses
	leastDemand      = 0.1  // so that a literal without clauses does not cancel a product
)

// isShapeless reports whether nearly all clauses are longer than two, and are the only ones over their variables.
func (in *input) isShapeless() bool {
	const oneIn = 16
	seen, vars := map[uint64]bool{}, []Lit(nil)
	for i := range int32(in.clauses.Len()) {
		if vars = vars[:0]; len(in.clauses.Of(i)) > 2 {
			for _, l := range in.clauses.Of(i) {
				vars = append(vars, l.Var().Lit(true))
			}
			seen[fingerprint(vars...)] = true
		}
	}
	return oneIn*(in.clauses.Len()-len(seen)) < in.clauses.Len()
}

func (r *refuter) newLookAhead(plain byActivity, clauses []int32) *byLookAhead {
	c := &byLookAhead{byActivity: plain, demand: make([]float32, 2*len(r.outer))}
	for _, i := range clauses {
		c.clauses.Append(r.openPart(i)...)
	}
	c.shortens = lists.Build(len(c.demand), func(add func(l, clause int32)) {
		for i := range int32(c.clauses.Len()) {
			for _, l := range c.clauses.Of(i) {
				add(int32(l.Not()), i)
			}
		}
	})
	return c
}

func (*byLookAhead) keeps(learned []Lit) bool { return len(learned) <= longestLookedAt }
func (*byLookAhead) restarts() bool           { return false }

func (c *byLookAhead) choose(s *cdcl.Solver) (best Lit, found bool) {
	toGoal, most := c.isGoalOpen(s), float32(0)
	for _, v := range c.shortlist(s.Values(), toGoal) {
		harder := v.Lit(c.demand[v.Lit(false)] > c.demand[v.Lit(true)])
		product := float32(1)
		for _, l := range [2]Lit{harder, harder.Not()} {
			gain, consistent := c.try(s, l)
			if !consistent {
				return l, true
			}
			product *= gain
		}
		if product > most {
			best, most, found = harder, product, true
		}
	}
	if toGoal && !contains(c.goal, best) {
		best = best.Not()
	}
	return best, found
}

// shortlist returns the open variables that are most in demand both ways.
func (c *byLookAhead) shortlist(values []cdcl.Value, toGoal bool) []candidate {
	for l := range c.demand {
		c.demand[l] = leastDemand
	}
	for i := range int32(c.clauses.Len()) {
		if weight := tightness(c.clauses.Of(i), values); weight > 0 {
			for _, l := range c.clauses.Of(i) {
				c.demand[l] += weight
			}
		}
	}
	c.candidates = c.candidates[:0]
	for _, v := range c.vars {
		yes, no := v.Lit(true), v.Lit(false)
		if values[yes] == cdcl.Unassigned && (!toGoal || contains(c.goal, yes) || contains(c.goal, no)) {
			c.candidates = append(c.candidates, candidate{v, c.demand[yes] * c.demand[no]})
		}
	}
	slices.SortFunc(c.candidates, func(a, b candidate) int { return cmp.Compare(b.promise, a.promise) })
	return c.candidates[:min(len(c.candidates), mostCandidates)]
}

// try weighs the clauses that a literal shortens, each by how hard its rest is to satisfy.
func (c *byLookAhead) try(s *cdcl.Solver, decision Lit) (gain float32, consistent bool) {
	start, values := len(s.Trail()), s.Values()
	defer s.Backtrack(s.Level())
	if s.Decide(decision); !s.Propagate() {
		return 0, false
	}
	gain = leastDemand * leastDemand
	for _, implied := range s.Trail()[start:] {
		for _, i := range c.shortens.Of(int32(implied)) {
			if weight := tightness(c.clauses.Of(i), values); weight > 0 {
				for _, l := range c.clauses.Of(i) {
					if values[l] == cdcl.Unassigned {
						weight *= c.demand[l.Not()]
					}
				}
				gain += weight
			}
		}
	}
	return gain, true
}

// tightnessBy has a fifth for each open literal more. Its last entry serves long and satisfied clauses.
var tightnessBy = [...]float32{2: 1, 1. / 5, 1. / 25, 1. / 125, 1. / 625, 0}

func tightness(clause []Lit, values []cdcl.Value) float32 {
	const last = len(tightnessBy) - 1
	left := 0
	for _, l := range clause {
		isTrue := int(values[l]+1) >> 1
		left += oneIfOpen(values[l]) + last*isTrue
	}
	return tightnessBy[min(left, last)]
}

package cpog

import (
	"cmp"
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// chooser steers one search.
type chooser interface {
	// choose returns the next decision, or false if all variables have a value.
	choose(s *cdcl.Solver) (Lit, bool)
	keeps(learned []Lit) bool
	restarts() bool
}

// newChooser returns one for what is open near some of the prover's literals. The goal is the clause that is supposed, if any.
func (r *refuter) newChooser(near, goal []Lit) chooser {
	vars, clauses := r.p.around(near, r.p.solver.Level())
	plain := byActivity{vars: make([]Var, len(vars)), goal: goal}
	for i, v := range vars {
		plain.vars[i] = r.inner[v]
	}
	if len(vars) <= mostForLookAhead && r.p.shapeless() {
		return r.newLookAhead(plain, clauses)
	}
	long := slices.DeleteFunc(slices.Clone(clauses), func(i int32) bool { return len(r.p.clauses.Of(i)) <= 2 })
	const pairsPerVar, choicesPerVar = 4, 4 // at least, and at most
	if len(long) == 0 || len(clauses)-len(long) < pairsPerVar*len(vars) {
		return &plain
	}
	c, size := &byChoices{byActivity: plain, exclusions: &r.exclusions}, 0
	for _, i := range long {
		values := r.openPart(i)
		if c.choices, size = append(c.choices, choice{values: values}), size+len(values); size > choicesPerVar*len(vars) {
			return &plain
		}
	}
	return c
}

// openPart returns what the prover's trail leaves of an input's clause, in the refuter's numbering.
func (r *refuter) openPart(clause int32) (open []Lit) {
	for _, l := range r.p.clauses.Of(clause) {
		if r.p.solver.Value(l) == cdcl.Unassigned {
			open = append(open, r.inward(l))
		}
	}
	return open
}

// byActivity is the usual way: the variable of most recent conflicts, with its last value.
type byActivity struct {
	vars      []Var
	goal      []Lit // sorted
	conflicts int64 // at the last decision
	decisions int   // since the last conflict
	next      int   // in vars, once they are sorted
}

func (*byActivity) keeps([]Lit) bool { return true }
func (*byActivity) restarts() bool   { return true }

// isGoalOpen reports whether a literal of the goal should be next. Other decisions would
// also lead through all that has models, and find the goal false only there.
func (c *byActivity) isGoalOpen(s *cdcl.Solver) bool {
	return c.goal != nil && !slices.ContainsFunc(c.goal, func(l Lit) bool { return s.Value(l) == cdcl.True })
}

func (c *byActivity) choose(s *cdcl.Solver) (best Lit, found bool) {
	const scansPerSort = 32
	if c.isGoalOpen(s) {
		highest := -1.0
		for _, l := range c.goal {
			if s.Value(l) == cdcl.Unassigned && s.Activity(l.Var()) > highest {
				best, highest = l, s.Activity(l.Var())
			}
		}
		return best, true
	}
	if c.decisions++; c.conflicts != s.Conflicts {
		c.conflicts, c.decisions = s.Conflicts, 0
	}
	if c.decisions == scansPerSort {
		c.next = 0
		slices.SortStableFunc(c.vars, func(a, b Var) int { return cmp.Compare(s.Activity(b), s.Activity(a)) })
	}
	values, highest := s.Values(), -1.0
	if c.decisions >= scansPerSort {
		for ; c.next < len(c.vars); c.next++ {
			if v := c.vars[c.next]; values[v.Lit(true)] == cdcl.Unassigned {
				return v.Lit(s.Phase(v)), true
			}
		}
		return 0, false
	}
	for _, v := range c.vars {
		if values[v.Lit(true)] == cdcl.Unassigned && s.Activity(v) > highest {
			best, highest = v.Lit(s.Phase(v)), s.Activity(v)
		}
	}
	return best, highest >= 0
}

// byChoices is for a few long clauses that offer values, and many short ones that say which
// values conflict. Learned clauses help little there. It takes a choice with few values
// left, each of which would take values away from other such choices.
type byChoices struct {
	byActivity
	*exclusions
	choices []choice
}

type choice struct {
	values []Lit
	left   int // 0 if it is made
}

// exclusions has an entry for each literal of a refuter.
type exclusions struct {
	excluded [][]Lit   // by binary clauses
	urgency  []float32 // of the choice that it is open in, or 0
}

// Measured on random binary constraints, where more of either saves few conflicts.
const (
	longestKept = 20
	slack       = 1 // how many values more than the fewest a candidate may have
)

func (*byChoices) keeps(learned []Lit) bool { return len(learned) <= longestKept }
func (*byChoices) restarts() bool           { return false }

func (c *byChoices) choose(s *cdcl.Solver) (best Lit, found bool) {
	values, least := s.Values(), float32(math.Inf(1))
	fewest, toGoal := c.survey(values), c.isGoalOpen(s)
	for _, choice := range c.choices {
		if choice.left == 0 || choice.left-slack > fewest && !toGoal {
			continue
		}
		var cost, most float32
		var lead Lit
		for _, l := range choice.values {
			if values[l] != cdcl.Unassigned || cost >= least {
				continue
			}
			impact := float32(0.01)
			for _, other := range c.excluded[l] {
				impact += c.urgency[other]
			}
			if cost += 1 / impact; impact > most && (!toGoal || contains(c.goal, l)) {
				most, lead = impact, l
			}
		}
		if cost < least && most > 0 {
			least, best, found = cost, lead, true
		}
	}
	if !found {
		return c.byActivity.choose(s)
	}
	return best, true
}

// oneIfOpen spares a branch that the processor could not predict.
func oneIfOpen(v cdcl.Value) int { return 1 - int(v&1) }

// survey counts the values that each choice has left, and returns the fewest.
func (c *byChoices) survey(values []cdcl.Value) (fewest int) {
	fewest = math.MaxInt
	for i := range c.choices {
		choice, left, made := &c.choices[i], 0, false
		for _, l := range choice.values {
			left, made = left+oneIfOpen(values[l]), made || values[l] == cdcl.True
		}
		urgency := float32(0)
		if choice.left = 0; !made {
			choice.left, fewest, urgency = left, min(fewest, left), 1/float32(left*left)
		}
		for _, l := range choice.values {
			c.urgency[l] = urgency * float32(oneIfOpen(values[l]))
		}
	}
	return fewest
}

package search

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// A rare event weighs far less than all assignments do, and its gates say how much
// less. A disjunction is at most as likely as its operands together; a conjunction at
// most as its least likely one, or as their product if they share no variable.

// need is an event on the shown variables that something implies.
type need struct {
	chance  float64   // at least its probability, but for rounding
	support [4]uint64 // its variables, hashed
	lead    Lit       // of the likeliest way to meet it
}

var nothingNeeded = need{chance: 1}

// leastChance keeps a product from rounding down to 0.
const leastChance = 1e-150

func (n need) joined(other need) (support [4]uint64, independent bool) {
	var shared uint64
	for i, x := range n.support {
		support[i], shared = x|other.support[i], shared|x&other.support[i]
	}
	return support, shared == 0
}

func (n need) and(other need) need {
	if other.chance < n.chance {
		n, other = other, n
	}
	if support, independent := n.joined(other); independent {
		return need{max(n.chance*other.chance, leastChance), support, n.lead}
	}
	return n
}

func (n need) or(other need) need {
	if other.chance > n.chance {
		n, other = other, n
	}
	support, independent := n.joined(other)
	chance := n.chance + other.chance
	if independent {
		chance -= n.chance * other.chance
	}
	if max(chance, n.chance) >= 1 {
		return nothingNeeded
	}
	return need{chance, support, n.lead}
}

// needs bounds the probability of a component.
type needs struct {
	chances []float64 // each literal's part in its variable's weight, or 1 if that tells no models apart
	of      []need    // each literal
	clauses []openClause
	opens   []Lit
}

type openClause struct {
	last       Lit // of the highest variable, which is a gate if any is
	start, end int // of the other literals
}

func (n *needs) read(s *splitter, c *component) {
	n.clauses, n.opens = n.clauses[:0], n.opens[:0]
	for _, constraint := range c.constraints {
		start := len(n.opens)
		switch constraint.shape {
		case atMostOne:
			continue
		case binary:
			n.opens = append(n.opens, constraint.a, constraint.b)
		default:
			for _, l := range s.literals[constraint.a:constraint.b] {
				if s.values[l] == cdcl.Unassigned {
					n.opens = append(n.opens, l)
				}
			}
		}
		slices.Sort(n.opens[start:])
		n.clauses = append(n.clauses, openClause{n.opens[len(n.opens)-1], start, len(n.opens) - 1})
	}
	slices.SortFunc(n.clauses, func(a, b openClause) int { return cmp.Compare(a.last, b.last) })
	s.work += int64(2*len(n.opens) + 4*len(n.clauses))
}

func (n *needs) anyOf(literals []Lit) (some need) {
	for _, l := range literals {
		some = some.or(n.of[l])
	}
	return some
}

// ofAll returns an event that all of a component's models are in.
func (n *needs) ofAll(s *splitter, c *component) need {
	const rounding = 1 + 1e-8
	n.read(s, c)
	shown := 0
	for _, v := range c.vars {
		for _, l := range [2]Lit{v.Lit(true), v.Lit(false)} {
			if n.of[l] = (need{chance: max(n.chances[l], leastChance), lead: l}); s.kinds[v] <= spelled {
				n.of[l].support[shown/64%4] = 1 << (shown % 64)
			}
		}
		if s.kinds[v] <= spelled {
			shown++
		}
	}
	for _, clause := range n.clauses {
		if l := clause.last.Not(); s.kinds[l.Var()] > spelled {
			n.of[l] = n.of[l].and(n.anyOf(n.opens[clause.start:clause.end]))
		}
	}
	all := nothingNeeded
	for _, clause := range n.clauses {
		all = all.and(n.anyOf(n.opens[clause.start : clause.end+1]))
	}
	all.chance = min(1, all.chance*rounding)
	return all
}

package cnf

import "github.com/cfsat/cfsat/internal/base/lists"

// A name for a node of p clauses that occurs in a clauses costs a + p clauses,
// and doing without costs a * p. Auto starts with every node named and, from
// the leaves up, takes back each name that costs more than it saves. All nodes
// above are still named then, so a and p are exact even on a DAG, every step is
// a true gain, and one pass is enough.

// To save one clause, (a & b & ...) | c | d | ... would square its length. So a
// step may add only a few literals, beyond a budget that all steps share.
const (
	literalsPerStep = 64
	spareLiterals   = 1 << 21
)

// cost is a number of clauses and of the literals in them.
type cost struct{ clauses, literals float64 }

var atomCost = cost{1, 1}

func (a cost) and(b cost) cost { return cost{a.clauses + b.clauses, a.literals + b.literals} }

func (a cost) or(b cost) cost {
	return cost{a.clauses * b.clauses, a.literals*b.clauses + b.literals*a.clauses}
}

// withoutAtom returns the clauses of a term less one atom that is in them all.
func (a cost) withoutAtom() cost { return cost{a.clauses, a.literals - a.clauses} }

func (r *renaming) nameSparingly() {
	if r.root.IsLit() {
		return
	}
	root := nodeOf(r.root)
	for n := range r.numNodes() {
		r.named[n] = n/2 != root/2
	}
	needed := r.needed()
	termCosts := make([]cost, len(r.firstRef))
	users := r.users(needed)
	for t := range len(r.firstRef) - 1 {
		termCosts[t] = cost{1, float64(len(r.term(int32(t))))}
	}
	spare := float64(spareLiterals)
	signs := node(1)
	if r.bothWays {
		signs = 2
	}
	for first := node(0); first < root&^1; first += signs {
		var own [2]cost
		var with, without cost
		for n := first; n < first+signs && needed[n]; n++ {
			var context cost
			for t, end := r.terms(n); t < end; t++ {
				own[n&1] = own[n&1].and(termCosts[t])
			}
			for _, t := range users.Of(int32(n)) {
				context = context.and(termCosts[t].withoutAtom())
			}
			with = with.and(context.or(atomCost)).and(own[n&1])
			without = without.and(context.or(own[n&1]))
		}
		excess := max(0, without.literals-with.literals-literalsPerStep)
		if without.clauses >= with.clauses || excess > spare {
			continue
		}
		spare -= excess
		for n := first; n < first+signs; n++ {
			r.named[n] = false
			for _, t := range users.Of(int32(n)) {
				termCosts[t] = termCosts[t].withoutAtom().or(own[n&1])
			}
		}
	}
}

// users returns the needed terms that each node is an operand of.
func (r *renaming) users(needed []bool) lists.Lists[int32] {
	return lists.Build(int(r.numNodes()), func(add func(key, term int32)) {
		for n := range r.numNodes() {
			for t, end := r.terms(n); needed[n] && t < end; t++ {
				for _, operand := range r.term(t) {
					if !operand.IsLit() {
						add(int32(nodeOf(operand)), t)
					}
				}
			}
		}
	})
}

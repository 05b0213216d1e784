package cnf

import (
	"context"
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Pimenta's dynamic programme treats renaming as a knapsack: best[j] is the
// best set of at most j names among the nodes so far, and each further node is
// tried on top of best[j-1]. Best sets are not always made of best sets, so
// this is a heuristic.

// maxProgrammeSteps bounds nodes times nodes times names, its cubic cost.
const maxProgrammeSteps = 1e12

// nameSet is a list of nodes that shares its tail with the set that it extends.
type nameSet struct {
	last    node
	rest    *nameSet
	clauses algebra.Int
}

func (r *renaming) nameByProgramme(ctx context.Context, maxNames int) error {
	candidates := r.breadthFirst()
	if maxNames == 0 || maxNames > len(candidates) {
		maxNames = len(candidates)
	}
	if n := float64(len(candidates)); n*n*float64(maxNames) > maxProgrammeSteps {
		return fmt.Errorf("the formula is %w for the dynamic programme: %d subformulas squared, times %d names, pass the limit of %g steps",
			formula.ErrTooLarge, len(candidates), maxNames, float64(maxProgrammeSteps))
	}
	counts := make([]algebra.Int, r.numNodes())
	// Entries past the end of best would all equal its last.
	best := []*nameSet{{clauses: r.clauses(counts)}}
	for _, candidate := range candidates {
		if n := len(best); n <= maxNames && (n == 1 || best[n-1] != best[n-2]) {
			best = append(best, best[n-1])
		}
		for j := len(best) - 1; j > 0; j-- {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			extended := &nameSet{last: candidate, rest: best[j-1]}
			r.nameOnly(extended)
			if extended.clauses = r.clauses(counts); extended.clauses.Cmp(best[j].clauses) < 0 {
				best[j] = extended
			}
		}
	}
	r.nameOnly(best[len(best)-1])
	return nil
}

func (r *renaming) nameOnly(set *nameSet) {
	clear(r.named)
	for ; set.rest != nil; set = set.rest {
		r.setNamed(set.last, true)
	}
}

// breadthFirst returns the nodes below the root, the nearest first.
func (r *renaming) breadthFirst() []node {
	if r.root.IsLit() {
		return nil
	}
	seen := make([]bool, r.numNodes())
	queue := []node{nodeOf(r.root)}
	for i := 0; i < len(queue); i++ {
		for _, operand := range r.operands(queue[i]) {
			if n := nodeOf(operand); !operand.IsLit() && !seen[n] {
				seen[n] = true
				queue = append(queue, n)
			}
		}
	}
	return queue[1:]
}

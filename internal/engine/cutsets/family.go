package cutsets

import (
	"context"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Family is the minimal cut sets of a formula.
type Family struct {
	extract       // may hold sets below the cutoff
	probabilities []*big.Rat
	cutoff        float64
	order         []formula.Var // of the variables along every path
}

// extract is one diagram of sets, over variables.
type extract struct {
	nodes []node // each after its children, and the first two are none and unit
	root  set
}

type node struct {
	variable formula.Var
	off, on  set
}

// extract copies the nodes that an expanded root uses.
func (z *sets) extract(root set) extract {
	f := extract{nodes: make([]node, unit+1)}
	f.root = z.mapped(root, func(variable int32, off, on set) set {
		f.nodes = append(f.nodes, node{formula.Var(variable), off, on})
		return set(len(f.nodes) - 1)
	})
	return f
}

// Count returns the number of sets.
func (f *Family) Count(ctx context.Context) (*big.Int, error) {
	if f.cutoff > 0 {
		return f.rank().count(ctx, maxSorted)
	}
	return f.counts()[f.root].Big(), nil
}

func (f *Family) counts() []algebra.Int {
	counts := make([]algebra.Int, len(f.nodes))
	counts[unit] = algebra.NewInt(1)
	for s := unit + 1; int(s) < len(counts); s++ {
		counts[s] = counts[f.nodes[s].off].Add(counts[f.nodes[s].on])
	}
	return counts
}

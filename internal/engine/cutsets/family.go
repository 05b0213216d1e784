package cutsets

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Family is the minimal cut sets of a formula.
type Family struct {
	nodes []node // each after its children, and the first two are none and unit
	root  set
}

type node struct {
	variable formula.Var
	off, on  set
}

// family copies the nodes that the root uses.
func (z *sets) family(root set, order []formula.Var) *Family {
	const used = 1
	moved := make([]set, max(root, unit)+1)
	moved[root] = used
	for s := root; s > unit; s-- {
		if _, off, on := z.parts(s); moved[s] == used {
			moved[off], moved[on] = used, used
		}
	}
	moved[none], moved[unit] = none, unit
	nodes := make([]node, unit+1)
	for s := unit + 1; s <= root; s++ {
		if level, off, on := z.parts(s); moved[s] == used {
			moved[s], nodes = set(len(nodes)), append(nodes, node{order[level], moved[off], moved[on]})
		}
	}
	return &Family{nodes, moved[root]}
}

// Count returns the number of sets.
func (f *Family) Count() *big.Int { return f.counts()[f.root].Big() }

func (f *Family) counts() []algebra.Int {
	counts := make([]algebra.Int, len(f.nodes))
	counts[unit] = algebra.NewInt(1)
	for s := unit + 1; int(s) < len(counts); s++ {
		counts[s] = counts[f.nodes[s].off].Add(counts[f.nodes[s].on])
	}
	return counts
}

// Variables reports for each of n variables whether some set has it.
func (f *Family) Variables(n int) []bool {
	occurs := make([]bool, n)
	for _, node := range f.nodes[unit+1:] {
		occurs[node.variable] = true
	}
	return occurs
}

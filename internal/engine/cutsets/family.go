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

// family copies the nodes that an expanded root uses.
func (z *sets) family(root set) *Family {
	f := &Family{nodes: make([]node, unit+1)}
	f.root = z.mapped(root, func(variable int32, off, on set) set {
		f.nodes = append(f.nodes, node{formula.Var(variable), off, on})
		return set(len(f.nodes) - 1)
	})
	return f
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

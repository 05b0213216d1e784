package simulate

import "slices"

// One instruction can do the work of several nodes: AVX-512 has any function of three
// operands, and three conjunctions often make an exclusive or. Choosing instructions is
// mapping a circuit to look-up tables, and is done by priority cuts and area flow
// (Mishchenko, Cho, Chatterjee and Brayton, 2007). A node's area is how often it runs.

// cut is a node as a function of a few others.
type cut struct {
	leaves [3]nodeID // ascending
	size   uint8
	table  table
	flow   float32 // its area, with its share of the leaves'
}

func (c *cut) operands() []nodeID { return c.leaves[:c.size] }

// On the multipliers of the corpus, more of either saves under 1% of the instructions.
const (
	cutsPerNode = 6
	coverRounds = 3
)

// cover returns each node's cut of at most arity leaves, such that the outputs need few.
func (g *graph) cover(arity int) []cut {
	cuts := make([][]cut, len(g.nodes))
	room := make([]cut, len(g.nodes)*cutsPerNode)
	best := make([]cut, len(g.nodes))
	readers := make([]float32, len(g.nodes)) // expected
	for _, n := range g.nodes[g.sources:] {
		readers[n.operands[0]]++
		readers[n.operands[1]]++
	}
	for round := range coverRounds {
		for id := g.sources; int(id) < len(g.nodes); id++ {
			if round == 0 {
				cuts[id] = room[int(id)*cutsPerNode:][:0:cutsPerNode]
			}
			area := float32(frequency(int(g.nodes[id].level)))
			flow := func(c *cut) float32 {
				sum := area
				for _, leaf := range c.operands() {
					sum += best[leaf].flow / max(readers[leaf], 1)
				}
				return sum
			}
			if round == 0 {
				g.enumerate(id, arity, cuts, flow)
			}
			for i := range cuts[id] {
				c := &cuts[id][i]
				if c.flow = flow(c); i == 0 || c.better(&best[id]) {
					best[id] = *c
				}
			}
		}
		for id, n := range g.readers(best) {
			readers[id] = (readers[id] + 2*float32(n)) / 3
		}
	}
	return best
}

func (c *cut) better(other *cut) bool {
	return c.flow < other.flow || c.flow == other.flow && c.size < other.size
}

// enumerate keeps the best unions of the cuts of a node's operands.
func (g *graph) enumerate(id nodeID, arity int, cuts [][]cut, flow func(*cut) float32) {
	n := &g.nodes[id]
	var sides [2][]cut
	var room [2][cutsPerNode + 1]cut
	for i, operand := range n.operands {
		sides[i] = append(append(room[i][:0], cut{leaves: [3]nodeID{operand}, size: 1, table: tableA}), cuts[operand]...)
	}
	kept := cuts[id]
	for _, a := range sides[0] {
		for _, b := range sides[1] {
			c, fits := union(a, b, arity)
			if !fits || slices.ContainsFunc(kept, func(k cut) bool { return k.leaves == c.leaves && k.size == c.size }) {
				continue
			}
			c.table = n.table.apply(a.over(c.operands()), b.over(c.operands()))
			kept = append(kept, c)
			kept[len(kept)-1].flow = flow(&kept[len(kept)-1])
			for i := len(kept) - 1; i > 0 && kept[i].better(&kept[i-1]); i-- {
				kept[i], kept[i-1] = kept[i-1], kept[i]
			}
			kept = kept[:min(len(kept), cutsPerNode-1)]
		}
	}
	cuts[id] = kept
}

// union returns a cut with the leaves of two, if there are at most arity.
func union(a, b cut, arity int) (cut, bool) {
	for _, leaf := range b.operands() {
		if slices.Contains(a.operands(), leaf) {
			continue
		} else if int(a.size) == arity {
			return a, false
		}
		i := a.size
		for ; i > 0 && a.leaves[i-1] > leaf; i-- {
			a.leaves[i] = a.leaves[i-1]
		}
		a.leaves[i], a.size = leaf, a.size+1
	}
	return a, true
}

// over returns the cut's function of other operands, among which are all its leaves.
func (c *cut) over(operands []nodeID) (t table) {
	var columns [3]table
	for i, leaf := range c.operands() {
		columns[i] = [...]table{tableA, tableB, tableC}[slices.Index(operands, leaf)]
	}
	return c.table.apply(columns[0], columns[1])&^columns[2] |
		((c.table>>4).apply(columns[0], columns[1])|^(columns[0]|columns[1])*(c.table>>4&1))&columns[2]
}

// readers counts, for each node, the cuts in use that have it as a leaf. An output has one.
func (g *graph) readers(chosen []cut) []int32 {
	readers := make([]int32, len(g.nodes))
	for _, output := range g.outputs {
		readers[output] = 1
	}
	for id := nodeID(len(g.nodes) - 1); id >= g.sources; id-- {
		if readers[id] > 0 {
			for _, leaf := range chosen[id].operands() {
				readers[leaf]++
			}
		}
	}
	return readers
}

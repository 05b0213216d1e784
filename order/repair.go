package order

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
	"github.com/cfsat/cfsat/order/internal/planar"
)

// Repair returns f flattened, with the operands of each gate permuted into a
// context-free order, or false if no permutation gives one or f has too many
// shared gates to be written out.
//
// Join the syntax tree to a vertex for each variable. Drawn without crossings,
// the tree is a disc and the variables are disjoint stars outside it, which is
// to say that they nest along its rim. So the order can be repaired exactly
// when that graph is planar, and the drawing gives the permutations.
func Repair(f *formula.Formula) (*formula.Formula, bool) {
	tree, err := rewrite.Unfold(f)
	if err != nil {
		return nil, false
	}
	tree = rewrite.Flatten(tree, rewrite.Merging{Parities: true})
	numGates := int32(tree.NumGates())
	vertex := func(r formula.Ref) int32 {
		if r.IsLit() {
			return numGates + int32(r.Lit().Var())
		}
		return int32(r.Gate())
	}
	numVertices := int(numGates) + f.Vars().Len()
	var edges []planar.Edge
	joinedTo := make([]int32, numVertices) // one edge serves all occurrences of a variable in a gate
	for gate := int32(1); gate < numGates; gate++ {
		for _, operand := range tree.Operands(formula.GateRef(int(gate))) {
			if to := vertex(operand); to != 0 && joinedTo[to] != gate {
				joinedTo[to] = gate
				edges = append(edges, planar.Edge{gate, to})
			}
		}
	}
	rotations, ok := planar.Embed(numVertices, edges)
	if !ok {
		return nil, false
	}

	var b formula.Builder
	rank := make([]int, numVertices)
	for gate := int32(1); gate < numGates; gate++ {
		ref, around := formula.GateRef(int(gate)), rotations.Of(gate)
		operands := slices.Clone(tree.Operands(ref))
		start := slices.IndexFunc(around, func(w int32) bool { return gate < w && w < numGates })
		if start < 0 { // the root's circle can be cut anywhere, so it keeps its first operand
			start = slices.Index(around, vertex(operands[0]))
		}
		for i, w := range around {
			rank[w] = (i - start + len(around)) % len(around)
		}
		slices.SortStableFunc(operands, func(x, y formula.Ref) int { return cmp.Compare(rank[vertex(x)], rank[vertex(y)]) })
		b.Like(tree, ref, operands...) // gets the same index, so references stay valid
	}
	return b.Build(f.Vars(), tree.Root()), true
}

package grammar_test

import (
	"context"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// nnfNode has its variables as bits, and its models as the bits of the true ones.
type nnfNode struct {
	vars   uint
	models []uint
}

// readNNF checks c2d's format, and that the circuit is a smooth d-DNNF.
func readNNF(t require.TestingT, text string) (root nnfNode, numVars int) {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	var numNodes, edges int
	_, err := fmt.Sscanf(lines[0], "nnf %d %d %d", &numNodes, &edges, &numVars)
	require.NoError(t, err)
	require.Len(t, lines[1:], numNodes)
	var nodes []nnfNode
	literals := map[int]bool{}
	for _, line := range lines[1:] {
		var numbers []int
		for _, field := range strings.Split(line, " ")[1:] {
			n, err := strconv.Atoi(field)
			require.NoError(t, err)
			numbers = append(numbers, n)
		}
		if line[0] == 'L' {
			require.False(t, literals[numbers[0]], "a literal twice")
			literals[numbers[0]] = true
			bit := uint(1) << (max(numbers[0], -numbers[0]) - 1)
			nodes = append(nodes, nnfNode{bit, []uint{bit * uint(min(max(numbers[0], 0), 1))}})
			continue
		}
		if line[0] == 'O' {
			numbers = numbers[1:]
		}
		require.Len(t, numbers[1:], numbers[0])
		require.True(t, numbers[0] > 0 || numNodes == 1, "a constant below the root")
		edges -= numbers[0]
		nodes = append(nodes, combine(t, line[0] == 'A', nodes, numbers[1:]))
	}
	require.Zero(t, edges)
	return nodes[len(nodes)-1], numVars
}

func combine(t require.TestingT, isAnd bool, nodes []nnfNode, children []int) (node nnfNode) {
	if isAnd {
		node.models = []uint{0}
	}
	for i, index := range children {
		child := nodes[index]
		if !isAnd {
			require.True(t, i == 0 || node.vars == child.vars, "not smooth")
			for _, model := range child.models {
				require.NotContains(t, node.models, model, "not deterministic")
			}
			node = nnfNode{child.vars, append(node.models, child.models...)}
			continue
		}
		require.Zero(t, node.vars&child.vars, "not decomposable")
		var products []uint
		for _, a := range node.models {
			for _, b := range child.models {
				products = append(products, a|b)
			}
		}
		node = nnfNode{node.vars | child.vars, products}
	}
	return node
}

func TestNNFIsASmoothDDNNFOfTheModels(t *testing.T) {
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Formula(7, 16))
		g, err := compile.Grammar(context.Background(), f, compile.Options{Assume: assumed, Engine: []compile.Engine{compile.Pushdown, compile.Search}[roll(2)]})
		require.NoError(t, err)
		var text strings.Builder
		require.NoError(t, g.WriteNNF(&text))
		root, numVars := readNNF(t, text.String())
		require.Len(t, f.Vars().Shown(), numVars)
		require.True(t, g.Empty() || bits.OnesCount(root.vars) == numVars)
		var want []uint
		for _, model := range oracle.Models(f, assumed...) {
			want = append(want, 0)
			for i, l := range model {
				want[len(want)-1] |= uint(1-l&1) << i
			}
		}
		require.ElementsMatch(t, want, root.models)
	})
}

package decompose

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestBagsAreThoseOfTheOrder(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		n := 2 + roll(70)
		var groups lists.Lists[int32]
		joined := map[[2]int32]bool{}
		join := func(group []int32) {
			for _, a := range group {
				for _, b := range group {
					joined[[2]int32{a, b}] = true
				}
			}
		}
		for range roll(2 * n) {
			group := []int32{int32(roll(n)), int32(roll(n)), int32(roll(n))}[:2+roll(2)]
			groups.Append(group...)
			join(group)
		}
		tree := New(n, &groups).Improve(int64(roll(100_000)))
		require.ElementsMatch(t, upTo(n), tree.order)
		for i, v := range tree.order {
			later := slices.DeleteFunc(slices.Clone(tree.order[i+1:]), func(u int32) bool { return !joined[[2]int32{v, u}] })
			require.ElementsMatch(t, later, tree.bags[v])
			join(later)
		}
		require.GreaterOrEqual(t, slices.Min(tree.Depths()), int32(0))
	})
}

func TestEffortNarrowsAGrid(t *testing.T) {
	const side = 20
	var edges lists.Lists[int32]
	for v := range int32(side * side) {
		if v%side > 0 {
			edges.Append(v-1, v)
		}
		if v >= side {
			edges.Append(v-side, v)
		}
	}
	graph := New(side*side, &edges)
	first, later := graph.Improve(0), graph.Improve(1<<25)
	require.Less(t, later.Cost, first.Cost-1)
	require.Less(t, later.Width, side*3/2)
}

func TestLongPathIsHalved(t *testing.T) {
	const length = 100_000
	var edges lists.Lists[int32]
	for v := range int32(length - 1) {
		edges.Append(v, v+1)
	}
	tree := New(length, &edges).Improve(0)
	require.Equal(t, 1, tree.Width)
	require.Less(t, slices.Max(tree.Depths()), int32(100))
}

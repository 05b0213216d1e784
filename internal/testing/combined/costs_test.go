package combined

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/stretchr/testify/require"
)

var costQuestions = []question{{name: "cheapest", flags: withAll, doors: usualDoors, check: checkCheapest}}

// sumOf adds up the halves that the variables of a row cost.
func sumOf(halves []int, r row) (sum int) {
	for _, v := range members(r) {
		sum += halves[v]
	}
	return sum
}

func checkCheapest(c *trial) {
	direction, sign, n := "minimize", 1, 1+c.roll(5)
	if oneIn(c.roll, 2) {
		direction, sign = "maximize", -1
	}
	// A stored grammar may have lost what is hidden, and a sheet cannot weigh that.
	halves, sheet := make([]int, len(c.names)), "variable,cost\n"
	for _, v := range members(c.all()) {
		if c.shown.has(v) || c.door.name != byGrammar.name {
			halves[v] = c.roll(9) - 3*c.roll(2)
		}
		sheet += fmt.Sprintf("%s,%d/2\n", c.name(v), halves[v])
	}
	options := []option{opt(direction, "cost"), opt("n", n)}
	if c.costs != nil && c.door.name != byGrammar.name {
		halves = each(c.costs, func(cost int) int { return 2 * cost })
	} else {
		options = append(options, opt("costs", c.write("costs.csv", sheet)))
	}
	if len(c.rows()) == 0 || len(c.names) == 0 {
		c.requireRefusal("best", options...)
		return
	}
	least := map[row]int{}
	for _, r := range c.rows() {
		if earlier, seen := least[r&c.shown]; !seen || sign*sumOf(halves, r) < earlier {
			least[r&c.shown] = sign * sumOf(halves, r)
		}
	}
	var reply struct {
		Sums   []string
		Models []model
	}
	c.ask(&reply, "best", options...)
	want := slices.Sorted(maps.Values(least))[:min(n, len(least))]
	require.Len(c, reply.Models, len(want))
	for i, m := range reply.Models {
		c.requireNumber(big.NewRat(int64(sign*want[i]), 2), reply.Sums[i], true)
		sum, isNew := least[c.rowOf(m, c.shown)]
		require.True(c, isNew && sum == want[i], "%v is no model of that sum, or is repeated", m)
		delete(least, c.rowOf(m, c.shown))
	}
}

package reduce

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Simplification can leave a pair twice, which must not pass for two pairs.
func TestExclusionsSayWhatTheirPairsSay(t *testing.T) {
	asSet := func(pairs [][]Lit) map[[2]Lit]bool {
		set := map[[2]Lit]bool{}
		for _, pair := range pairs {
			set[[2]Lit{min(pair[0], pair[1]), max(pair[0], pair[1])}] = true
		}
		return set
	}
	found := 0
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		const vars = 7
		var pairs [][]Lit
		for range roll(40) {
			a := roll(vars)
			pairs = append(pairs, []Lit{Var(a).Lit(roll(10) == 0), Var((a + 1 + roll(vars-1)) % vars).Lit(false)})
		}
		groups, rest := Exclusions(2*vars, pairs)
		for _, group := range groups {
			rest, found = AppendPairs(rest, group), found+1
		}
		require.Equal(t, asSet(pairs), asSet(rest))
	})
	require.Greater(t, found, 100)
}

package lists_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cfsat/cfsat/internal/base/lists"
)

func TestTableAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var table lists.Table[int32]
		keys := map[string]int32{}
		for _, list := range rapid.SliceOfN(rapid.SliceOfN(rapid.Int32Range(-2, 2), 0, 4), 0, 200).Draw(t, "lists") {
			want, known := keys[fmt.Sprint(list)]
			if !known {
				want = int32(len(keys))
				keys[fmt.Sprint(list)] = want
			}
			_, found := table.Lookup(list...)
			key, added := table.Intern(list...)
			require.Equal(t, []bool{known, !known}, []bool{found, added})
			require.Equal(t, want, key)
			require.Equal(t, fmt.Sprint(list), fmt.Sprint(table.Of(key)))
		}
	})
}

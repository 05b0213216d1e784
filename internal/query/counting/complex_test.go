package counting_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/internal/testing/querytest"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Weights of hundreds of digits bring the rounded pass to small formulas. They come in
// opposite and conjugate pairs, and differ in a late digit, so that parts cancel wholly or nearly.
func TestRoundedComplexCountsHaveTheDigitsOfExactOnes(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(7, 14)
		long := "0." + strings.Repeat("7071067811", 30+roll(200))
		parts := []string{long, "-" + long, long + "1", "-" + long[:2+roll(len(long)-2)] + "3", "0"}
		var r query.Request
		text := f.String()
		for name := range f.Vars().Names() {
			text += fmt.Sprintf("; %s | -%[1]s", name)
			for _, sign := range []string{"", "-"} {
				re, _ := decimal.Parse(parts[roll(len(parts))])
				im, _ := decimal.Parse(parts[roll(len(parts))])
				r.Weighed = append(r.Weighed, query.Weight{Literal: sign + name, Value: re, Imaginary: im})
			}
		}
		q := querytest.Ask(t, text, r).AllowingComplex()
		exact, err := counting.Count(context.Background(), q.Outputs(), true)
		require.NoError(t, err)
		require.Equal(t, exact[0].Text(false), querytest.Count(t, q, false))
	})
}

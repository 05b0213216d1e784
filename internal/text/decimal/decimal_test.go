package decimal_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/text/decimal"
)

func TestFormats(t *testing.T) {
	for input, want := range map[string][2]string{
		"0":                                  {"0", "0"},
		"1":                                  {"1.0000000000000000e+00", "1"},
		"0.73":                               {"7.3000000000000000e-01", "0.73"},
		"-2/3":                               {"-6.6666666666666667e-01", "-0.66666666666666667"},
		"100":                                {"1.0000000000000000e+02", "100"},
		"4.5e-7297":                          {"4.5000000000000000e-7297", "4.5e-7297"},
		"-0.999999999999999999":              {"-1.0000000000000000e+00", "-1"},
		"1.00000000000000005":                {"1.0000000000000001e+00", "1.0000000000000001"},
		"1.00000000000000004999999999999999": {"1.0000000000000001e+00", "1.0000000000000001"},
	} {
		exact, _ := new(big.Rat).SetString(input)
		x := new(big.Float).SetPrec(128).SetRat(exact)
		require.Equal(t, want, [2]string{decimal.Scientific(x), decimal.Short(x)}, input)
	}
}

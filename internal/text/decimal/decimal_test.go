package decimal_test

import (
	"math/big"
	"strings"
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
		"0.00012":                            {"1.2000000000000000e-04", "0.00012"},
		"12345.5":                            {"1.2345500000000000e+04", "12345.5"},
		"9.9e300":                            {"9.9000000000000000e+300", "9.9e+300"},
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

func TestLog10HasFifteenDigitsNearOne(t *testing.T) {
	for input, want := range map[string]string{
		"1": "0", "-1": "0", "1000": "3", "0.73": "-0.136677139879544", "2e-7000": "-6999.69897000434",
		"0.999999999":                   "-4.34294482120399e-10",
		"-1.000000001":                  "4.34294481686105e-10",
		"0." + strings.Repeat("9", 400): "-4.34294481903252e-401",
	} {
		x, _ := new(big.Rat).SetString(input)
		require.Equal(t, want, decimal.Log10(x).Text('g', 15), input)
	}
}

package decimal_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/text/decimal"
)

func TestParseComplex(t *testing.T) {
	for text, want := range map[string]string{
		"0.5+0.5i": "1/2+1/2i", "-1/3-2/5i": "-1/3-2/5i", "1e-1+2E+1i": "1/10+20i", "1 + -2i": "1-2i", "1 - -2i": "1+2i",
		"-2i": "0-2i", "i": "0+1i", "-i": "0-1i", "1-i": "1-1i", "1e-2i": "0+1/100i", "1/-2+0i": "-1/2+0i",
		"": "", "1": "", "1+2": "", "1 2i": "", "1+2+3i": "", "1i+2i": "", "+ i": "", "1/0+1i": "", "inf+1i": "", "1+1e999999999i": "",
	} {
		re, im, ok := decimal.ParseComplex(text)
		require.Equal(t, want != "", ok, text)
		if ok {
			require.Equal(t, want, decimal.Complex(re.RatString(), im.RatString()), text)
		}
	}
}

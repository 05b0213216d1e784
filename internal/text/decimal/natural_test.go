package decimal_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

func TestNaturalsAgreeWithBigInt(t *testing.T) {
	oracle.Check(t, 2000, func(t require.TestingT, roll oracle.Dice) {
		var naturals decimal.Naturals
		var printer decimal.Printer
		var got []decimal.Natural
		var want []*big.Int
		for range 4 {
			text := "0" // runs of 0 and 9 make the longest carries
			for range roll(5) {
				text += strings.Repeat([]string{"9", "0", fmt.Sprint(roll(1000))}[roll(3)], 1+roll(19))
			}
			n, _ := new(big.Int).SetString(text, 10)
			got, want = append(got, decimal.NaturalOf(n)), append(want, n)
		}
		for range 14 {
			i, j := roll(len(got)), roll(len(got))
			if roll(2) == 0 {
				got, want = append(got, naturals.Add(got[i], got[j])), append(want, new(big.Int).Add(want[i], want[j]))
			} else {
				got, want = append(got, naturals.Mul(got[i], got[j])), append(want, new(big.Int).Mul(want[i], want[j]))
			}
		}
		for i := range got {
			require.Equal(t, want[i].String(), string(printer.Digits(got[i])))
		}
	})
}

func TestEveryGroupOfDigitsPrints(t *testing.T) {
	var printer decimal.Printer
	for group := range 10_000 {
		text := "1" + strings.Repeat(fmt.Sprintf("%04d", group), 9)
		n, _ := new(big.Int).SetString(text, 10)
		require.Equal(t, text, string(printer.Digits(decimal.NaturalOf(n))))
	}
}

func TestLongColumnsCarry(t *testing.T) {
	n, _ := new(big.Int).SetString(strings.Repeat("9", 18*700), 10)
	square := decimal.Naturals{}.Mul(decimal.NaturalOf(n), decimal.NaturalOf(n))
	require.Equal(t, n.Mul(n, n).String(), string(new(decimal.Printer).Digits(square)))
}

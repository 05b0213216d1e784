package algebra_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func TestIntAgainstBigInt(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		var ours []algebra.Int
		for range 6 {
			near := new(big.Int).Lsh(big.NewInt(int64(roll(4)-1)), uint([]int{0, 31, 62, 63, 64, 300}[roll(6)]))
			ours = append(ours, algebra.FromBig(near.Add(near, big.NewInt(int64(roll(3)-1)))), algebra.PowerOfTwo(roll(130)))
		}
		for range 25 {
			x, y := ours[roll(len(ours))], ours[roll(len(ours))]
			before := x.Big().String() + y.Big().String()
			sum, product := x.Add(y), x.Mul(y)
			require.Zero(t, new(big.Int).Add(x.Big(), y.Big()).Cmp(sum.Big()))
			require.Zero(t, new(big.Int).Mul(x.Big(), y.Big()).Cmp(product.Big()))
			require.Equal(t, x.Big().Cmp(y.Big()), x.Cmp(y))
			require.Equal(t, sum.Big().Sign() == 0, sum.IsZero())
			require.Equal(t, before, x.Big().String()+y.Big().String())
			if ours = append(ours, sum); product.Big().BitLen() < 2000 {
				ours = append(ours, product)
			}
		}
	})
}

func TestFloatKeepsItsDigitsThroughLongWork(t *testing.T) {
	oracle.Check(t, 30, func(t require.TestingT, roll oracle.Dice) {
		want, got := big.NewRat(1, 1), algebra.FloatOne
		for range 300 {
			next := big.NewRat(int64(roll(1000)), int64(1+roll(1000))<<roll(50))
			if roll(3) == 0 {
				want, got = want.Add(want, next), got.Add(algebra.FromRat(next))
			} else {
				want, got = want.Mul(want, next), got.Mul(algebra.FromRat(next))
			}
		}
		oracle.RequireClose(t, want, got.Big())
	})
}

func TestSumsShedTrailingZeros(t *testing.T) {
	const exponent = 10_000
	almost := algebra.FromBig(new(big.Int).Sub(algebra.PowerOfTwo(exponent).Big(), big.NewInt(1)))
	require.Equal(t, algebra.PowerOfTwo(exponent), almost.Add(algebra.NewInt(1)))
}

func TestFromRatKeepsThirtyDigits(t *testing.T) {
	tolerance := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 104))
	oracle.Check(t, 2000, func(t require.TestingT, roll oracle.Dice) {
		number := func() int64 { return int64(1+roll(1<<30))<<roll(30) + int64(roll(1000)) }
		want := big.NewRat(number(), number())
		got, _ := algebra.FromRat(want).Big().Rat(nil)
		require.Negative(t, got.Abs(got.Quo(got.Sub(got, want), want)).Cmp(tolerance), want)
	})
}

package ranking

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// BySum orders words by the sum of the costs of their true variables. A cost may be nil for 0.
func BySum(costs []*big.Int, greatestFirst bool) Order[*big.Int] {
	order := Order[*big.Int]{
		Of: func(literals []formula.Lit) *big.Int {
			sum := new(big.Int)
			for _, l := range literals {
				if cost := costs[l.Var()]; cost != nil && !l.Negated() {
					sum.Add(sum, cost)
				}
			}
			return sum
		},
		Join:    func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) },
		Compare: (*big.Int).Cmp,
	}
	if greatestFirst {
		order.Compare = func(a, b *big.Int) int { return b.Cmp(a) }
	}
	return order
}

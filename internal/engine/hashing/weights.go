package hashing

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/reduce"
)

// A weight becomes a number of models (Chakraborty, Fried, Meel and Vardi, 2015). If
// a variable's weights are as a to b, new variables spell a number that must be
// below a when it is true, and below b when it is false.

// MaxWeightBits bounds the new variables for one weight: enough for 19 digits.
const MaxWeightBits = 64

// Ratio is two weights, as whole multiples of a unit.
type Ratio struct {
	Yes, No *big.Int
	Unit    *big.Rat
}

// NewRatio returns the ratio of two weights, or false if one is negative or it needs too many bits.
func NewRatio(yes, no *big.Rat) (Ratio, bool) {
	r := Ratio{Yes: new(big.Int).Mul(yes.Num(), no.Denom()), No: new(big.Int).Mul(no.Num(), yes.Denom())}
	common := new(big.Int).GCD(nil, nil, r.Yes, r.No)
	if r.Unit = new(big.Rat).SetFrac(common, new(big.Int).Mul(yes.Denom(), no.Denom())); common.Sign() > 0 {
		r.Yes.Quo(r.Yes, common)
		r.No.Quo(r.No, common)
	}
	return r, yes.Sign() >= 0 && no.Sign() >= 0 && max(r.Yes.BitLen(), r.No.BitLen()) <= MaxWeightBits
}

// Weigh multiplies the models of a problem by a ratio's numbers, according to the value of v.
func Weigh(p *reduce.Clauses, v formula.Var, r Ratio) {
	one := big.NewInt(1)
	highest := [2]*big.Int{new(big.Int).Sub(r.Yes, one), new(big.Int).Sub(r.No, one)}
	first, bits := formula.Var(len(p.Variables)), max(highest[0].BitLen(), highest[1].BitLen())
	if highest[0].Sign() <= 0 && highest[1].Sign() <= 0 {
		bits = 0
	}
	p.Variables = append(p.Variables, make([]reduce.Variable, bits)...)
	for side, most := range highest {
		// The number is too high if it has a 1 where most has a 0, and all of most's ones above that.
		clause := []formula.Lit{v.Lit(side == 1)}
		if most.Sign() < 0 {
			p.Add(clause...)
			continue
		}
		for i := bits - 1; i >= 0; i-- {
			if clause = append(clause, (first + formula.Var(i)).Lit(false)); most.Bit(i) == 0 {
				p.Add(clause...)
				clause = clause[:len(clause)-1]
			}
		}
	}
}

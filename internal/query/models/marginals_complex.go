package models

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// complex serves complex weights, whose shares are complex too.
func (m marginals) complex(imaginary map[formula.Lit]*big.Rat, exact bool) Marginals {
	a := algebra.NewComplex(m.Vars(), imaginary)
	inside := rules.EvaluateAssumed(m.Assumed, a)
	whole := inside.Total()
	conjugate := algebra.Gaussian{Re: whole.Re, Im: whole.Im.Neg()}
	norm := whole.Mul(conjugate).Re.Big()
	if m.warnIfWeightless(norm.Sign()); norm.Sign() == 0 || m.Vars().Multiplier().Sign() == 0 {
		conjugate, norm = algebra.Gaussian{}, big.NewInt(1)
	}
	weight := func(z algebra.Gaussian) string {
		if !m.withCounts {
			return ""
		}
		return counting.Quotient(z, a.Denominator(), exact).Times(m.Vars().Multiplier()).Format(exact, decimal.Scientific)
	}
	parts := inside.WhenTrue(a.Word(nil, nil), m.batch(a.Denominator().BitLen()/4+a.Bytes(whole)))
	return tableOf(m, weight(whole), a, parts, func(z algebra.Gaussian) Marginal {
		return Marginal{Count: []byte(weight(z)), Share: counting.Quotient(z.Mul(conjugate), norm, exact).Format(exact, decimal.Short)}
	})
}

package models

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// MarginalOptions say what Marginals gives.
type MarginalOptions struct {
	Exact  bool // weights and shares as fractions
	Shares bool // no counts, which can be far longer than the grammar
}

// Marginals says how often each shown variable is true.
type Marginals struct {
	Count string             // of all models; empty if only shares were asked for
	Rows  iter.Seq[Marginal] // worked out as they are taken
}

// Marginal is a variable's row. Of a total of 0, every share is 0.
type Marginal struct {
	Name  string
	Count []byte // the models in which it is true, or their weight; the next row may overwrite it
	Share string
}

// Marginals returns the rows of the shown variables, in order.
func (o MarginalOptions) Marginals(ctx context.Context, q query.Question) (Marginals, error) {
	words, err := q.Words(ctx)
	if err != nil {
		return Marginals{}, err
	}
	m := marginals{words, !o.Shares, q.Warnf}
	switch vars := words.Vars(); {
	case !vars.Weighted() && !o.Exact:
		return m.counted(), nil
	case o.Exact || algebra.Cancels(vars):
		return m.exactly(o.Exact), nil
	}
	return m.rounded(), nil
}

type marginals struct {
	rules.Assumed
	withCounts bool
	warnf      func(format string, args ...any)
}

// warnIfWeightless is for a total weight of 0, which unlike a count of 0 does not say that there is no model.
func (m marginals) warnIfWeightless(sign int) {
	if vars := m.Vars(); vars.Weighted() && sign*vars.Multiplier().Sign() == 0 {
		m.warnf("the total weight is 0, so no variable has a share of it; every share is printed as 0")
	}
}

// batch returns how many values of that size to hold at a time. Each batch costs a pass over the grammar.
func (m marginals) batch(bytes int) int {
	const least, perRule = 16 << 20, 64
	return max(least, perRule*m.NumRules()) / (bytes + 1)
}

// rowsOf names the rows that row makes of the values of the shown variables.
func rowsOf[V any](m marginals, values iter.Seq[V], row func(place int, value V) Marginal) iter.Seq[Marginal] {
	return func(yield func(Marginal) bool) {
		shown, place := m.Vars().Shown(), 0
		for value := range values {
			r := row(place, value)
			if r.Name = m.Vars().Name(shown[place]); !yield(r) {
				return
			}
			place++
		}
	}
}

func (m marginals) share(part, whole *big.Float) string {
	if whole.Sign() == 0 || m.Vars().Multiplier().Sign() == 0 {
		return "0"
	}
	return decimal.Short(new(big.Float).Quo(part, whole))
}

func (m marginals) weight(x *big.Float) string {
	if !m.withCounts {
		return ""
	}
	return decimal.Scientific(algebra.Times(x, m.Vars().Multiplier()))
}

func (m marginals) rounded() Marginals {
	inside := rules.EvaluateAssumed(m.Assumed, algebra.NewRounded(m.Vars()))
	whole := inside.Total().Big()
	m.warnIfWeightless(whole.Sign())
	return Marginals{m.weight(whole), rowsOf(m, inside.WhenTrue(algebra.FloatOne, math.MaxInt32), func(_ int, value algebra.Float) Marginal {
		return Marginal{Count: []byte(m.weight(value.Big())), Share: m.share(value.Big(), whole)}
	})}
}

// exactly serves fractions, and weights that could cancel all the digits of a rounded sum.
func (m marginals) exactly(fractions bool) Marginals {
	exact := algebra.NewExact(m.Vars())
	inside := rules.EvaluateAssumed(m.Assumed, exact)
	m.warnIfWeightless(inside.Total().Big().Sign())
	parts := inside.WhenTrue(algebra.NewInt(1), m.batch(inside.Total().Big().BitLen()/8))
	if !fractions {
		whole := exact.Big(inside.Total())
		return Marginals{m.weight(whole), rowsOf(m, parts, func(_ int, value algebra.Int) Marginal {
			part := exact.Big(value)
			return Marginal{Count: []byte(m.weight(part)), Share: m.share(part, whole)}
		})}
	}
	fraction := func(value algebra.Int) string {
		if !m.withCounts {
			return ""
		}
		return new(big.Rat).Mul(exact.Rat(value), m.Vars().Multiplier()).RatString()
	}
	whole := inside.Total().Big()
	return Marginals{fraction(inside.Total()), rowsOf(m, parts, func(_ int, value algebra.Int) Marginal {
		share := new(big.Rat)
		if whole.Sign() != 0 && m.Vars().Multiplier().Sign() != 0 {
			share.SetFrac(value.Big(), whole)
		}
		return Marginal{Count: []byte(fraction(value)), Share: share.RatString()}
	})}
}

// counted takes the shares from floating point, and the counts from decimal arithmetic.
func (m marginals) counted() Marginals {
	shown, occurs := m.Vars().Shown(), m.Occurs()
	var shares []string
	for row := range (marginals{Assumed: m.Assumed}).rounded().Rows {
		if row.Share == "1" && occurs[shown[len(shares)].Lit(false)] {
			row.Share = "0.99999999999999999" // 1 is kept for a variable that is always true
		}
		shares = append(shares, row.Share)
	}
	if !m.withCounts {
		return Marginals{Rows: rowsOf(m, slices.Values(shares), func(_ int, share string) Marginal { return Marginal{Share: share} })}
	}
	var printer decimal.Printer
	inside, multiplier := rules.EvaluateAssumed(m.Assumed, decimal.Naturals{}), decimal.NaturalOf(m.Vars().Multiplier().Num())
	whole := string(printer.Digits(inside.Algebra.Mul(inside.Total(), multiplier)))
	return Marginals{whole, rowsOf(m, inside.WhenTrue(multiplier, m.batch(len(whole)/2)), func(place int, value decimal.Natural) Marginal {
		return Marginal{Count: printer.Digits(value), Share: shares[place]}
	})}
}

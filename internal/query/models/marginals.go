package models

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// MarginalOptions say what Marginals gives.
type MarginalOptions struct {
	Exact  bool     // weights and shares as fractions
	Shares bool     // no counts, which can be far longer than the grammar
	Only   []string // lists of the variables that get a row; nil for all

	// Begun, if set, is told of rows that come one at a time, so that those that are done can be printed at a limit.
	Begun func(*Progress)
}

// Marginals says how often each shown variable is true.
type Marginals struct {
	Count string             // of all models; empty if only shares were asked for
	Rows  iter.Seq[Marginal] // worked out as they are taken

	separately definedRows
}

// Marginal is a variable's row. Of a total of 0, every share is 0.
type Marginal struct {
	variable formula.Var
	Name     string
	Count    []byte // the models in which it is true, or their weight; the next row may overwrite it
	Share    string
}

// Marginals returns the rows of the shown variables, in order.
func (o MarginalOptions) Marginals(ctx context.Context, q query.Question) (Marginals, error) {
	wanted := q.Vars().Shown()
	if o.Only != nil {
		var err error
		if wanted, err = q.Variables("only", o.Only); err != nil {
			return Marginals{}, err
		}
	}
	// A row outside the support costs up to a count, unless the rows share their work.
	g, err := q.AllowingComplex().Support(ctx, plan.Worth{Work: 1e8, Times: min(float64(len(wanted)+1)/4, 2)})
	if err != nil {
		return Marginals{}, err
	}
	m := o.of(marginals{g.Padded(), !o.Shares, q.Warnf}, q.Imaginary())
	if o.Only != nil {
		m.Rows = among(m.Rows, wanted)
	}
	if open := slices.DeleteFunc(slices.Clone(wanted), g.Spells); len(open) > 0 {
		return o.completed(ctx, q, g, m, open)
	}
	return m, nil
}

func (o MarginalOptions) of(m marginals, imaginary map[formula.Lit]*big.Rat) Marginals {
	switch vars := m.Vars(); {
	case imaginary != nil:
		return m.complex(imaginary, o.Exact)
	case !vars.Weighted() && !o.Exact:
		return m.counted()
	case o.Exact || algebra.Cancels(vars):
		return m.exactly(o.Exact)
	}
	return m.rounded()
}

// among keeps the rows of some variables, which are in order.
func among(rows iter.Seq[Marginal], vars []formula.Var) iter.Seq[Marginal] {
	return func(yield func(Marginal) bool) {
		for row := range rows {
			if at, wanted := slices.BinarySearch(vars, row.variable); at == len(vars) || wanted && !yield(row) {
				return
			}
		}
	}
}

type marginals struct {
	rules.Assumed
	withCounts bool
	warnf      func(format string, args ...any)
}

// warnIfWeightless is for a total weight of 0, which unlike a count of 0 does not say that there is no model.
func (m marginals) warnIfWeightless(sign int) {
	if vars := m.Vars(); vars.Weighted() && sign*vars.Multiplier().Sign() == 0 && !m.Empty() {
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
			if r.variable, r.Name = shown[place], m.Vars().Name(shown[place]); !yield(r) {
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

// tableOf makes the rows of a grammar's values, and of any others in the same algebra.
func tableOf[V any](m marginals, count string, a algebra.Algebra[V], values iter.Seq[V], row func(V) Marginal) Marginals {
	return Marginals{count, rowsOf(m, values, func(_ int, value V) Marginal { return row(value) }), separately(a, row)}
}

func (m marginals) rounded() Marginals {
	a := algebra.NewRounded(m.Vars())
	inside := rules.EvaluateAssumed(m.Assumed, a)
	whole := inside.Total().Big()
	m.warnIfWeightless(whole.Sign())
	return tableOf(m, m.weight(whole), a, inside.WhenTrue(algebra.FloatOne, math.MaxInt32), func(value algebra.Float) Marginal {
		return Marginal{Count: []byte(m.weight(value.Big())), Share: m.share(value.Big(), whole)}
	})
}

// exactly serves fractions, and weights that could cancel all the digits of a rounded sum.
func (m marginals) exactly(fractions bool) Marginals {
	exact := algebra.NewExact(m.Vars())
	inside := rules.EvaluateAssumed(m.Assumed, exact)
	m.warnIfWeightless(inside.Total().Big().Sign())
	parts := inside.WhenTrue(algebra.NewInt(1), m.batch(inside.Total().Big().BitLen()/8))
	if !fractions {
		whole := exact.Big(inside.Total())
		return tableOf(m, m.weight(whole), exact, parts, func(value algebra.Int) Marginal {
			part := exact.Big(value)
			return Marginal{Count: []byte(m.weight(part)), Share: m.share(part, whole)}
		})
	}
	fraction := func(value algebra.Int) string {
		if !m.withCounts {
			return ""
		}
		return new(big.Rat).Mul(exact.Rat(value), m.Vars().Multiplier()).RatString()
	}
	whole := inside.Total().Big()
	return tableOf(m, fraction(inside.Total()), exact, parts, func(value algebra.Int) Marginal {
		share := new(big.Rat)
		if whole.Sign() != 0 && m.Vars().Multiplier().Sign() != 0 {
			share.SetFrac(value.Big(), whole)
		}
		return Marginal{Count: []byte(fraction(value)), Share: share.RatString()}
	})
}

// belowOne keeps the share 1 for a variable that is always true.
func belowOne(share string, sometimesFalse bool) string {
	if share == "1" && sometimesFalse {
		return "0.99999999999999999"
	}
	return share
}

// counted takes the shares from floating point, and the counts from decimal arithmetic.
func (m marginals) counted() Marginals {
	occurs := m.Occurs()
	var shares []string
	for row := range (marginals{Assumed: m.Assumed}).rounded().Rows {
		shares = append(shares, belowOne(row.Share, occurs[row.variable.Lit(false)]))
	}
	total := sync.OnceValue(func() *big.Int { return rules.EvaluateAssumed(m.Assumed, algebra.Count{}).Total().Big() })
	others := separately(algebra.Count{}, func(value algebra.Int) Marginal {
		part := value.Big()
		row := Marginal{Share: belowOne(m.share(algebra.Quotient(part, big.NewInt(1)), algebra.Quotient(total(), big.NewInt(1))), part.Cmp(total()) < 0)}
		if m.withCounts {
			row.Count = new(big.Int).Mul(part, m.Vars().Multiplier().Num()).Append(nil, 10)
		}
		return row
	})
	if !m.withCounts {
		return Marginals{"", rowsOf(m, slices.Values(shares), func(_ int, share string) Marginal { return Marginal{Share: share} }), others}
	}
	var printer decimal.Printer
	inside, multiplier := rules.EvaluateAssumed(m.Assumed, decimal.Naturals{}), decimal.NaturalOf(m.Vars().Multiplier().Num())
	whole := string(printer.Digits(inside.Algebra.Mul(inside.Total(), multiplier)))
	return Marginals{whole, rowsOf(m, inside.WhenTrue(multiplier, m.batch(len(whole)/2)), func(place int, value decimal.Natural) Marginal {
		return Marginal{Count: printer.Digits(value), Share: shares[place]}
	}), others}
}

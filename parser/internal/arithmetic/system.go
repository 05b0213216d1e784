// Package arithmetic turns constraints that compare numbers into Boolean ones. The numbers
// are exact: constants, attributes of selected features, and the values of Integer features.
//
// Each comparison becomes inequalities "polynomial <= 0". Once all are known, interval
// reasoning finds the values that each Integer can have, and each value becomes a feature.
package arithmetic

import (
	"fmt"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/sum"
)

// System gathers the constraints of a model that hold comparisons.
type System struct {
	// Draft is where the caller builds those constraints. Its variables stand for inequalities.
	Draft *formula.Builder

	inequalities []inequality
	rules        []rule
	values       map[*detail.Feature]domain // of the Integers, once they are added to a model
}

type rule struct {
	root       formula.Ref // of the draft
	at         source.Place
	text       string
	start, end int // of its inequalities
}

// inequality says that the constant and the terms add up to at most 0.
type inequality struct {
	constant int64
	terms    []wholeTerm
}

type wholeTerm struct {
	coefficient int64
	factors     []factor
}

// Require adds a constraint over the comparisons that were made since the last.
func (s *System) Require(root formula.Ref, at source.Place, text string) {
	start := 0
	if len(s.rules) > 0 {
		start = s.rules[len(s.rules)-1].end
	}
	s.rules = append(s.rules, rule{root, at, text, start, len(s.inequalities)})
}

// Uses reports whether AddTo has found a constraint that depends on a feature's value.
func (s *System) Uses(feature *detail.Feature) bool {
	_, used := s.values[feature]
	return used
}

// Selected returns the draft's constraint that a product has a feature.
func (s *System) Selected(feature *detail.Feature) formula.Ref {
	return s.add(inequality{1, []wholeTerm{{-1, []factor{{feature: feature}}}}})
}

func (s *System) add(i inequality) formula.Ref {
	s.inequalities = append(s.inequalities, i)
	return formula.Var(len(s.inequalities) - 1).Ref()
}

// Compare returns the draft's constraint for ==, !=, <, <=, > or >=. It is false where a divisor is 0.
func (s *System) Compare(left Number, comparison string, right Number) (formula.Ref, error) {
	if comparison == ">" || comparison == ">=" {
		left, comparison, right = right, "<"+comparison[1:], left
	}
	difference, err := left.Apply("-", right)
	positive := func(p polynomial) formula.Ref {
		i, fault := wholeInequality(p)
		if fault != nil {
			err = fault
		}
		return s.add(i).Not()
	}
	nonzero := func(p polynomial) formula.Ref { return s.Draft.Or(positive(p), positive(p.negated())) }
	atMostZero := func(p polynomial) formula.Ref {
		if comparison == "<" {
			return positive(p.negated())
		}
		return positive(p).Not()
	}
	var all []formula.Ref
	for _, divisor := range difference.divisors {
		all = append(all, nonzero(divisor))
	}
	switch above := difference.above; {
	case comparison == "==" || comparison == "!=":
		all = append(all, nonzero(above).NotIf(comparison == "=="))
	case difference.below == nil:
		all = append(all, atMostZero(above))
	default:
		keepsSign := positive(difference.below)
		all = append(all, s.Draft.Or(s.Draft.And(keepsSign, atMostZero(above)), s.Draft.And(keepsSign.Not(), atMostZero(above.negated()))))
	}
	return s.Draft.And(all...), err
}

var errLargeCoefficient = fmt.Errorf("in whole units, a number here is above the limit of %d", sum.MaxCoefficient)

// wholeInequality returns "p <= 0" with the smallest whole coefficients.
func wholeInequality(p polynomial) (i inequality, err error) {
	constant := new(big.Rat)
	if p = p.collected(); len(p) > 0 && len(p[0].factors) == 0 {
		constant, p = p[0].coefficient, p[1:]
	}
	if len(p) == 0 {
		return inequality{constant: int64(constant.Sign())}, nil
	}
	divisor, multiple := new(big.Int), big.NewInt(1)
	for _, t := range p {
		divisor.GCD(nil, nil, divisor, t.coefficient.Num())
		multiple.Mul(multiple, new(big.Rat).SetFrac(multiple, t.coefficient.Denom()).Denom())
	}
	scale := new(big.Rat).SetFrac(multiple, divisor)
	for _, t := range p.scaled(scale) {
		if t.coefficient.Num().CmpAbs(big.NewInt(sum.MaxCoefficient)) > 0 {
			return i, errLargeCoefficient
		}
		i.terms = append(i.terms, wholeTerm{t.coefficient.Num().Int64(), t.factors})
	}
	// The terms add up to a whole number, so the constant may be rounded up.
	rounded := Ceiling(new(big.Rat).Mul(constant, scale)).Num()
	if rounded.CmpAbs(big.NewInt(largest)) >= 0 {
		return i, errLargeCoefficient
	}
	i.constant = rounded.Int64()
	return i, nil
}

// Floor returns the greatest whole number that is not above x.
func Floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

// Ceiling returns the least whole number that is not below x.
func Ceiling(x *big.Rat) *big.Rat {
	floor := Floor(new(big.Rat).Neg(x))
	return floor.Neg(floor)
}

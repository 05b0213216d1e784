package arithmetic

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/parser/internal/features"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/sum"
)

// A sum of many terms stays one cardinality constraint, which tables follow along the tree. With costs
// up to 100 on 173 features, that counted in 4 s what a diagram of the sum did not in 10 s.
const (
	manyTerms   = 16
	maxOperands = 30_000
)

// encoder builds inequalities as gates over a model's features.
type encoder struct {
	builder *formula.Builder
	budget  sum.Budget
	values  map[*detail.Feature]domain
	digits  map[*detail.Feature][]sum.Term
}

// AddTo adds the constraints to a model whose gates are those of b, with the values of their Integers.
func (s *System) AddTo(m *features.Model, b *formula.Builder) (err error) {
	draft := s.Draft.Build(formula.Numbered(len(s.inequalities)), formula.True)
	if s.values, err = (&narrower{System: s, draft: draft}).addValues(m); err != nil {
		return err
	}
	e := &encoder{builder: b, values: s.values, digits: map[*detail.Feature][]sum.Term{}}
	encoded := make([]formula.Ref, len(s.inequalities))
	for _, r := range s.rules {
		for i := r.start; i < r.end; i++ {
			if encoded[i], err = e.encode(s.inequalities[i]); err != nil {
				return r.at.Errorf("%v", err)
			}
		}
	}
	copyOf := reading.Copy(b, draft, func(v formula.Var) formula.Ref { return encoded[v] })
	for _, r := range s.rules {
		text := r.text
		for _, f := range s.factorsOf(r) {
			if f.isValue && m.Explains { // or a conflict with the values would show as one of this constraint alone
				text += " (the constraints leave " + f.feature.Name + " " + s.values[f.feature].inWords + ")"
			}
		}
		if m.Require(copyOf(r.root), r.at, text); len(s.values) > 0 { // any rule may have narrowed them
			m.MarkShaping()
		}
	}
	return nil
}

func (e *encoder) encode(i inequality) (formula.Ref, error) {
	if len(i.terms) == 0 {
		return formula.True.NotIf(i.constant > 0), nil
	}
	if f := i.terms[0].factors[0]; i.dependsOnlyOn(f) && (!f.isValue || !e.values[f.feature].addsUp) {
		return e.listValues(i, f), nil
	}
	var terms []sum.Term
	for _, t := range i.terms {
		expanded, err := e.expand(t)
		if terms = append(terms, expanded...); err != nil {
			return 0, err
		} else if len(terms) > maxTerms {
			return 0, errTooManyTerms
		}
	}
	if e.budget.Operands = 0; len(terms) >= manyTerms {
		e.budget.Operands = maxOperands
	}
	return e.budget.Within(e.builder, terms, sum.Range{Least: -sum.Unbounded, Most: -i.constant})
}

func (i inequality) dependsOnlyOn(f factor) bool {
	return !slices.ContainsFunc(i.terms, func(t wholeTerm) bool {
		return slices.ContainsFunc(t.factors, func(other factor) bool { return other != f })
	})
}

// listValues makes of an inequality in one unknown a clause: the values at which it differs from its truth at 0.
func (e *encoder) listValues(i inequality, f factor) formula.Ref {
	values := e.values[f.feature].values
	if !f.isValue {
		values = []value{{1, f.feature.Var.Ref()}}
	}
	holdsAtZero := i.constant <= 0
	var others []formula.Ref
	for _, v := range values {
		total := big.NewInt(i.constant)
		for _, t := range i.terms {
			power := new(big.Int).Exp(big.NewInt(v.number), big.NewInt(int64(len(t.factors))), nil)
			total.Add(total, power.Mul(power, big.NewInt(t.coefficient)))
		}
		if total.Sign() <= 0 != holdsAtZero {
			others = append(others, v.feature)
		}
	}
	return e.builder.Or(others...).NotIf(holdsAtZero)
}

// expand multiplies a term out into gates with coefficients.
func (e *encoder) expand(t wholeTerm) ([]sum.Term, error) {
	terms := []sum.Term{{Coefficient: t.coefficient, Operand: formula.True}}
	for _, f := range t.factors {
		var products []sum.Term
		for _, a := range terms {
			for _, b := range e.digitsOf(f) {
				if max(b.Coefficient, -b.Coefficient) > sum.MaxCoefficient/max(a.Coefficient, -a.Coefficient) {
					return nil, errLargeCoefficient
				}
				if a.Operand != formula.True {
					b.Operand = e.builder.And(a.Operand, b.Operand)
				}
				products = append(products, sum.Term{Coefficient: a.Coefficient * b.Coefficient, Operand: b.Operand})
			}
		}
		if terms = products; len(terms) > maxTerms {
			return nil, errTooManyTerms
		}
	}
	return terms, nil
}

// digitsOf returns a factor as a sum of gates. An Integer is its least value and the
// binary digits of the rest, since a term for each value would make far more partial sums.
func (e *encoder) digitsOf(f factor) []sum.Term {
	values := e.values[f.feature].values
	if !f.isValue {
		return []sum.Term{{Coefficient: 1, Operand: f.feature.Var.Ref()}}
	}
	if e.digits[f.feature] != nil || len(values) == 0 {
		return e.digits[f.feature]
	}
	var digits []sum.Term
	if e.values[f.feature].addsUp {
		for _, v := range values {
			if v.number != 0 {
				digits = append(digits, sum.Term{Coefficient: v.number, Operand: v.feature})
			}
		}
		return digits
	}
	least := values[0].number
	if least != 0 {
		digits = append(digits, sum.Term{Coefficient: least, Operand: f.feature.Var.Ref()})
	}
	for place := range bits.Len64(uint64(values[len(values)-1].number - least)) {
		var with []formula.Ref
		for _, v := range values {
			if (v.number-least)>>place&1 == 1 {
				with = append(with, v.feature)
			}
		}
		if with != nil {
			digits = append(digits, sum.Term{Coefficient: 1 << place, Operand: e.builder.Or(with...)})
		}
	}
	e.digits[f.feature] = digits
	return digits
}

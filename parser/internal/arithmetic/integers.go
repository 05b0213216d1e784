package arithmetic

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
)

// maxListed is how many values an Integer can have as alternatives. Two of 100 values
// are compared in 0.1 s, and two of 1,000 not in 15 s, which binary digits do at once.
const maxListed = 128

// domain is the features that give an Integer its value.
type domain struct {
	values  []value
	addsUp  bool // they are a base and binary digits, and not alternatives
	inWords string
}

// value is one that an Integer can have, and the feature that says so.
type value struct {
	number  int64
	feature formula.Ref
}

// addValues gives each Integer of the rules the features for its value.
func (n *narrower) addValues(m *features.Model) (map[*detail.Feature]domain, error) {
	rulesOf := map[*detail.Feature][]rule{}
	for _, r := range n.rules {
		for _, f := range n.factorsOf(r) {
			if f.isValue {
				rulesOf[f.feature] = append(rulesOf[f.feature], r)
			}
		}
	}
	always := new(box).inner()
	possible := len(rulesOf) > 0 && n.narrowToAll(always, n.rules)
	domains := map[*detail.Feature]domain{}
	for _, integer := range slices.SortedFunc(maps.Keys(rulesOf), func(a, b *detail.Feature) int { return int(a.Var - b.Var) }) {
		var numbers []int64
		var err error
		f, b := factor{integer, true}, always.inner()
		if possible && n.bound(b, integer, rulesOf[integer]) {
			if !b.of(f).bounded() {
				return nil, unbounded(m.PlaceOf(integer), integer, b.of(f))
			}
			numbers = n.appendValues(nil, b, f, rulesOf[integer])
		}
		if len(numbers) > maxListed {
			domains[integer], err = addDigits(m, integer, numbers[0], int64(b.of(f).high))
		} else {
			domains[integer], err = addAlternatives(m, integer, numbers)
		}
		if err != nil {
			return nil, err
		}
	}
	return domains, nil
}

func addAlternatives(m *features.Model, integer *detail.Feature, numbers []int64) (d domain, err error) {
	if numbers == nil {
		m.Relate(integer.Var.Ref().Not(), m.PlaceOf(integer), integer.Name+" has no value that the constraints allow")
	}
	d.inWords = describe(numbers)
	err = d.add(m, integer, features.Alternative, detail.ValueSign, numbers...)
	return d, err
}

// describe puts rising numbers into words, with each run of them as a range.
func describe(numbers []int64) string {
	var runs []string
	for first, last := 0, 0; last < len(numbers); last++ {
		if last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			continue
		}
		run := fmt.Sprint(numbers[first])
		if last > first {
			run += fmt.Sprint(" to ", numbers[last])
		}
		runs, first = append(runs, run), last+1
	}
	if runs == nil {
		return "no value"
	}
	return "only " + strings.Join(runs, ", ")
}

// addDigits may spell numbers outside the bounds, which the constraints rule out.
func addDigits(m *features.Model, integer *detail.Feature, least, greatest int64) (d domain, err error) {
	d.addsUp, d.inWords = true, fmt.Sprintf("only values from %d to %d", least, greatest)
	base := least
	if 0 < least && least <= greatest-least {
		base = 0 // for one more digit at most, an edit of the bounds leaves each value its features
	}
	var digits []int64
	for place := bits.Len64(uint64(greatest - base)); place > 0; place-- {
		digits = append(digits, 1<<(place-1))
	}
	if err = d.add(m, integer, features.Mandatory, detail.BaseSign, base); err == nil {
		err = d.add(m, integer, features.Optional, detail.DigitSign, digits...)
	}
	return d, err
}

// add makes a group below an Integer. Each member has its number as an attribute of the Integer's name, for sums to be ranked by.
func (d *domain) add(m *features.Model, integer *detail.Feature, bounds features.Bounds, sign string, numbers ...int64) error {
	at := m.PlaceOf(integer)
	group := m.Group(integer.Var.Ref(), bounds, at)
	for _, number := range numbers {
		feature, err := m.Add(fmt.Sprint(integer.Name, sign, number), group, at)
		if err != nil {
			return err
		}
		m.Feature(feature).Abstract, m.Feature(feature).IsValue = integer.Abstract, true
		m.Feature(feature).Attributes = []detail.Attribute{{Name: integer.Name, Value: fmt.Sprint(number), Number: big.NewRat(number, 1)}}
		d.values = append(d.values, value{number, feature})
	}
	return nil
}

func unbounded(at source.Place, integer *detail.Feature, known interval) error {
	side := "upper"
	if math.IsInf(known.low, 0) {
		side = "lower"
	}
	return at.Errorf("cfsat finds no %s bound for the Integer %q, and cannot count an unbounded one; add a constraint as in x => x >= 1 & x <= 10", side, source.Clip(integer.Name))
}

// factorsOf returns each factor of a rule once.
func (s *System) factorsOf(r rule) (factors []factor) {
	for _, i := range s.inequalities[r.start:r.end] {
		for _, t := range i.terms {
			factors = append(factors, t.factors...)
		}
	}
	slices.SortFunc(factors, compareFactors)
	return slices.Compact(factors)
}

// bound narrows a box to the products that have an Integer, with more effort
// while its value is unbounded. It reports whether there may be such products.
func (n *narrower) bound(b *box, integer *detail.Feature, own []rule) bool {
	isBounded := func() bool { return b.of(factor{integer, true}).bounded() }
	if !b.selects(integer) || !n.narrowToAll(b, own) || !isBounded() && !n.narrowToAll(b, n.rules) {
		return false
	}
	for _, r := range own {
		for _, f := range n.factorsOf(r) {
			if !f.isValue && !isBounded() && !n.split(b, f.feature) {
				return false
			}
		}
	}
	return true
}

// selects narrows a box to a feature and its ancestors.
func (b *box) selects(feature *detail.Feature) bool {
	for ; feature != nil; feature = feature.Parent {
		if !b.restrict(factor{feature: feature}, point(1)) {
			return false
		}
	}
	return true
}

// split tries both values of a feature, and each member of its group if one must be selected.
func (n *narrower) split(b *box, feature *detail.Feature) bool {
	possible := b.either(2, func(b *box, selected int) bool {
		return b.restrict(factor{feature: feature}, point(float64(selected))) && n.narrowToAll(b, n.rules)
	})
	if g := feature.Group; possible && g != nil && g.Least > 0 && b.of(factor{feature: feature.Parent}) == point(1) {
		return b.either(len(g.Members), func(b *box, i int) bool { return b.selects(g.Members[i]) && n.narrowToAll(b, n.rules) })
	}
	return possible
}

// appendValues halves a bounded range until its parts are ruled out or single, or there are too many.
func (n *narrower) appendValues(values []int64, b *box, f factor, own []rule) []int64 {
	whole := b.of(f)
	if whole.low == whole.high {
		return append(values, int64(whole.low))
	}
	middle := whole.low + math.Floor((whole.high-whole.low)/2)
	for _, half := range []interval{{whole.low, middle}, {middle + 1, whole.high}} {
		if inner := b.inner(); len(values) <= maxListed && inner.restrict(f, half) && n.narrowToAll(inner, own) {
			values = n.appendValues(values, inner, f, own)
		}
	}
	return values
}

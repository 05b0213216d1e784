package arithmetic

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
)

// Limits on the values that become features.
const (
	maxValues    = 10_000
	maxAllValues = 1_000_000
)

// value is one that an Integer can have, and the feature that says so.
type value struct {
	number  int64
	feature formula.Ref
}

// addValues gives each Integer of the rules an alternative group of the values that it may have.
func (n *narrower) addValues(m *features.Model) (map[*detail.Feature][]value, error) {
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
	values, total := map[*detail.Feature][]value{}, 0
	for _, integer := range slices.SortedFunc(maps.Keys(rulesOf), func(a, b *detail.Feature) int { return int(a.Var - b.Var) }) {
		var numbers []int64
		at := m.PlaceOf(integer)
		if b := always.inner(); possible && n.bound(b, integer, rulesOf[integer]) {
			if known := b.of(factor{integer, true}); !known.bounded() {
				return nil, unbounded(at, integer, known)
			}
			numbers = n.appendValues(nil, b, factor{integer, true}, rulesOf[integer])
		}
		if total += len(numbers); len(numbers) > maxValues || total > maxAllValues {
			return nil, at.Errorf("the Integer %q has more values than the limit of %d, or of %d for all together", source.Clip(integer.Name), maxValues, maxAllValues)
		}
		if values[integer] = []value{}; numbers == nil {
			m.Relate(integer.Var.Ref().Not(), at, integer.Name+" has no value that the constraints allow")
		}
		group := m.Group(integer.Var.Ref(), features.Alternative, at)
		for _, number := range numbers {
			feature, err := m.Add(fmt.Sprintf("%s=%d", integer.Name, number), group, at)
			if err != nil {
				return nil, err
			}
			m.Feature(feature).Abstract = integer.Abstract
			m.Feature(feature).Attributes = []detail.Attribute{{Name: integer.Name, Value: fmt.Sprint(number), Number: big.NewRat(number, 1)}}
			values[integer] = append(values[integer], value{number, feature})
		}
	}
	return values, nil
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
		if inner := b.inner(); len(values) <= maxValues && inner.restrict(f, half) && n.narrowToAll(inner, own) {
			values = n.appendValues(values, inner, f, own)
		}
	}
	return values
}

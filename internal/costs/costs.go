// Package costs gives variables numbers that add up over a model: a feature
// model's attribute, or a spreadsheet's column.
package costs

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser"
)

// Costs are what variables add when they are true. The others add nothing.
type Costs map[formula.Var]*big.Rat

// Variables returns those whose cost is not 0, in order.
func (c Costs) Variables() []formula.Var {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c)), func(v formula.Var) bool { return c[v].Sign() == 0 })
}

// Whole returns the costs of that many variables over one denominator, with nil for none.
func (c Costs) Whole(variables int) (numerators []*big.Int, denominator *big.Int) {
	denominator = big.NewInt(1)
	for _, cost := range c {
		denominator.Mul(denominator, new(big.Rat).SetFrac(denominator, cost.Denom()).Denom())
	}
	numerators = make([]*big.Int, variables)
	for v, cost := range c {
		numerators[v] = new(big.Rat).Mul(cost, new(big.Rat).SetInt(denominator)).Num()
	}
	return numerators, denominator
}

// OfAttribute returns the values of the features that have an attribute.
func OfAttribute(features []*detail.Feature, name string) (Costs, error) {
	costs, others := Costs{}, []string{}
	for _, feature := range features {
		for _, attribute := range feature.Attributes {
			switch earlier := costs[feature.Var]; {
			case attribute.Name != name:
				others = append(others, attribute.Name)
			case attribute.Number == nil:
				return nil, fmt.Errorf("the attribute %q of %q is no number, but %q", name, feature.Name, source.Clip(attribute.Value))
			case earlier != nil && earlier.Cmp(attribute.Number) != 0:
				return nil, fmt.Errorf("%q has two different values for %q", feature.Name, name)
			default:
				costs[feature.Var] = attribute.Number
			}
		}
	}
	switch {
	case len(costs) > 0:
		return costs, nil
	case len(others) == 0:
		return nil, errors.New("the input has no attributes; a file of costs can give them")
	}
	return nil, errors.New(spell.Unknown("attribute", name, slices.Values(others)))
}

// Read returns a column of a sheet. The file may also be a feature model,
// such as the one that a stored grammar was made from.
func Read(file *source.File, name string, vars *formula.Vars) (costs Costs, err error) {
	err = file.ReadSheet(func(sheet source.Sheet) (err error) {
		costs, err = ofSheet(file, sheet, name, vars)
		return err
	})
	if err == nil {
		return costs, nil
	}
	doc, notAModel := parser.Read(file.Reader(), parser.Options{Name: file.Name})
	if notAModel != nil || len(doc.Detail.Features) == 0 {
		return nil, err
	}
	for _, feature := range doc.Detail.Features {
		var known bool
		feature.Var, known = vars.Lookup(feature.Name)
		if _, has := feature.Attribute(name); has && !known {
			return nil, &source.Error{File: file.Name, Cause: spell.Unknown("variable", feature.Name, vars.Names())}
		}
	}
	if costs, err = OfAttribute(doc.Detail.Features, name); err != nil {
		return nil, &source.Error{File: file.Name, Cause: err.Error()}
	}
	return costs, nil
}

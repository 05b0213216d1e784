package openpsa

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

const (
	hoursInYear = 8760 // and in a mission, unless the user says otherwise
	// maxDepth bounds the nesting of an expression, through all its parameters.
	maxDepth = 100_000
)

// evaluator works out expressions, each parameter once.
type evaluator struct {
	*model
	missionTime *big.Rat
	known       map[*definition]*outcome
	depth       int
}

// outcome is the value of a parameter, or its fault. It has neither while it is worked out.
type outcome struct {
	value *big.Rat
	fault error
}

func newEvaluator(m *model, hours *float64) (*evaluator, error) {
	v := &evaluator{model: m, missionTime: whole(hoursInYear), known: map[*definition]*outcome{}}
	if hours != nil {
		if !(*hours >= 0) || math.IsInf(*hours, 0) {
			return nil, fmt.Errorf("the mission time must be a number of hours from 0 up, not %v", *hours)
		}
		v.missionTime = fromFloat(*hours)
	}
	return v, nil
}

// probability evaluates the one expression in holder, and passes a need for it on to its parameters.
func (v *evaluator) probability(holder *element, name string, from *scope, needed bool) (*big.Rat, error) {
	reader := &definition{scope: from}
	p, err := v.content(holder, name, reader)
	if err != nil {
		return nil, err
	}
	if !weight.IsProbability(p) {
		e := holder.Children[0]
		written := cmp.Or(e.Attribute("value"), fmt.Sprint(toFloat(p)))
		return nil, faultAt(e, "the probability of %q must be a number from 0 to 1, not %q", name, source.Clip(written))
	}
	if needed {
		err = need(reader.uses)
	}
	return p, err
}

func (v *evaluator) content(holder *element, name string, reader *definition) (*big.Rat, error) {
	if len(holder.Children) != 1 {
		return nil, faultAt(holder, "%q needs exactly one expression here, and has %d", name, len(holder.Children))
	}
	return v.value(holder.Children[0], reader)
}

// value evaluates an expression of the reader's. A truth value is 1 or 0.
func (v *evaluator) value(e *element, reader *definition) (*big.Rat, error) {
	if v.depth == maxDepth {
		return nil, faultAt(e, "expressions and their parameters nest deeper than the limit of %d", maxDepth)
	}
	v.depth++
	defer func() { v.depth-- }()
	switch e.Tag {
	case "float", "int":
		if x, ok := decimal.Parse(e.Attribute("value")); ok {
			return x, nil
		}
		return nil, faultAt(e, "the value of <%s> must be a number, not %q", e.Tag, source.Clip(e.Attribute("value")))
	case "bool", "constant":
		holds, err := truth(e)
		return fromBool(holds), err
	case "parameter":
		return v.parameter(e, reader)
	case "system-mission-time", "mission-time":
		if e.Attribute("value") != "" {
			return nil, faultAt(e, "<%s> cannot have a value: the mission time is given with the question", e.Tag)
		}
		return v.time(e)
	case "ite", "switch":
		return v.choice(e, reader)
	}
	return v.apply(e, reader)
}

func (v *evaluator) time(e *element) (*big.Rat, error) {
	switch unit := e.Attribute("unit"); unit {
	case "", "hours", "float", "int":
		return v.missionTime, nil
	case "years":
		return quo(v.missionTime, whole(hoursInYear)), nil
	default:
		return nil, faultAt(e, "the mission time is in hours or years, not %q", unit)
	}
}

func (v *evaluator) parameter(e *element, reader *definition) (*big.Rat, error) {
	d, err := v.resolve(e, reader.scope)
	if err != nil {
		return nil, err
	} else if d == nil {
		return nil, undefined(e)
	}
	unit, wanted := d.Attribute("unit"), e.Attribute("unit")
	if unit != "" && wanted != "" && unit != wanted {
		return nil, faultAt(e, "%q is in %s and not in %s, and units are not converted", d.name, unit, wanted)
	}
	reader.uses = append(reader.uses, d)
	known := v.known[d]
	switch {
	case known == nil:
		known = &outcome{}
		v.known[d] = known
		if known.value, known.fault = v.content(d.element, d.name, d); unit == "years" || unit == "years-1" || unit == "fit" {
			v.warn(d.element, "%q is in %s, and is taken as it is: rates and times are not converted to hours", d.name, unit)
		}
	case known.value == nil && known.fault == nil:
		return nil, faultAt(d.element, "the parameter %q depends on itself", d.name)
	}
	return known.value, known.fault
}

// choice evaluates only the branch that is taken, since a condition may guard it.
func (v *evaluator) choice(e *element, reader *definition) (*big.Rat, error) {
	n := len(e.Children)
	if n == 0 || e.Tag == "ite" && n != 3 {
		return nil, wrongArity(e)
	}
	cases := e.Children[:n-1]
	if e.Tag == "ite" {
		cases = []*element{{Tag: "case", Children: cases}}
	}
	for _, c := range cases {
		if c.Tag != "case" || len(c.Children) != 2 {
			return nil, faultAt(c, "a <switch> has each <case> with a condition and a value, and then one last value")
		}
		condition, err := v.value(c.Children[0], reader)
		if err != nil {
			return nil, err
		}
		if condition.Sign() != 0 {
			return v.value(c.Children[1], reader)
		}
	}
	return v.value(e.Children[n-1], reader)
}

func wrongArity(e *element) error {
	return faultAt(e, "<%s> cannot have %d arguments", e.Tag, len(e.Children))
}

func (v *evaluator) apply(e *element, reader *definition) (*big.Rat, error) {
	op, known := operations()[e.Tag]
	if !known {
		return nil, unsupported(e)
	}
	if n := len(e.Children); op.arities == nil && n == 0 || op.arities != nil && !slices.Contains(op.arities, n) {
		return nil, wrongArity(e)
	}
	operands, err := operandsOf(e)
	if err != nil {
		return nil, err
	}
	arguments := make([]*big.Rat, len(operands))
	for i, operand := range operands {
		if arguments[i], err = v.value(operand, reader); err != nil {
			return nil, err
		}
	}
	result := op.apply(arguments)
	if result == nil || math.IsInf(toFloat(result), 0) {
		return nil, faultAt(e, "<%s> has no finite value for %s%s", e.Tag, source.Clip(fmt.Sprint(toFloats(arguments))), op.domain)
	}
	return result, nil
}

// operandsOf opens the bins of a histogram.
func operandsOf(e *element) ([]*element, error) {
	if e.Tag != "histogram" {
		return e.Children, nil
	}
	operands := []*element{e.Children[0]}
	for _, bin := range e.Children[1:] {
		if bin.Tag != "bin" || len(bin.Children) != 2 {
			return nil, faultAt(bin, "a <histogram> has a lower bound, and then each <bin> with an upper bound and a value")
		}
		operands = append(operands, bin.Children...)
	}
	return operands, nil
}

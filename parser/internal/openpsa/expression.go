package openpsa

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cfsat/cfsat/internal/plant/eventtree"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

const (
	hoursInYear = 8760 // and in a mission, unless the user says otherwise
	// maxDepth bounds the nesting of an expression through its parameters.
	maxDepth = 100_000
)

type expr = stochastic.Expr

// evaluator translates expressions, each parameter once. A fault stays in the expression that has it.
type evaluator struct {
	*model
	hours       float64
	missionTime *expr
	known       map[*definition]*expr // nil while it is translated
	tests       map[*expr]eventtree.Test
	depth       int

	inFrequency bool // which may be per year
	unitWarned  map[*definition]bool
}

func newEvaluator(m *model, hours *float64) (*evaluator, error) {
	v := &evaluator{model: m, hours: hoursInYear, known: map[*definition]*expr{}, tests: map[*expr]eventtree.Test{}, unitWarned: map[*definition]bool{}}
	if hours != nil {
		if v.hours = *hours; !(v.hours >= 0) || math.IsInf(v.hours, 0) {
			return nil, fmt.Errorf("the mission time must be a number of hours from 0 up, not %v", v.hours)
		}
	}
	v.missionTime = stochastic.MissionTime(v.hours)
	return v, nil
}

func invalid(e *element, format string, args ...any) *expr {
	return stochastic.Invalid(faultAt(e, format, args...))
}

// probability evaluates the one expression in holder, and passes a need for it on to its parameters.
func (v *evaluator) probability(holder *element, name string, from *scope, needed bool) (*expr, error) {
	reader := &definition{scope: from}
	p := v.content(holder, name, reader)
	if p.Fault != nil {
		return nil, p.Fault
	}
	if !weight.IsProbability(p.Value) {
		e := holder.Children[0]
		near, _ := p.Value.Float64()
		written := cmp.Or(e.Attribute("value"), fmt.Sprint(near))
		return nil, faultAt(e, "the probability of %q must be a number from 0 to 1, not %q", name, source.Clip(written))
	}
	if needed {
		if err := need(reader.uses); err != nil {
			return nil, err
		}
	}
	return stochastic.Probability(holder.Place, p), nil
}

func (v *evaluator) content(holder *element, name string, reader *definition) *expr {
	if len(holder.Children) != 1 {
		return invalid(holder, "%q needs exactly one expression here, and has %d", name, len(holder.Children))
	}
	return v.value(holder.Children[0], reader)
}

// value translates an expression of the reader's.
func (v *evaluator) value(e *element, reader *definition) *expr {
	if v.depth == maxDepth {
		return invalid(e, "expressions and their parameters nest deeper than the limit of %d", maxDepth)
	}
	v.depth++
	defer func() { v.depth-- }()
	switch e.Tag {
	case "float", "int":
		return number(e, "value")
	case "bool", "constant":
		holds, bad := truth(e)
		if bad != nil {
			return stochastic.Invalid(bad)
		}
		return stochastic.Truth(holds)
	case "parameter":
		return v.parameter(e, reader)
	case "system-mission-time", "mission-time":
		return v.time(e)
	case "test-initiating-event", "test-functional-event":
		return v.test(e)
	case "switch":
		return v.choice(e, reader)
	}
	return v.apply(e, reader)
}

func number(e *element, attribute string) *expr {
	if x, ok := decimal.Parse(e.Attribute(attribute)); ok {
		return stochastic.Constant(x)
	}
	return invalid(e, "the %s of <%s> must be a number, not %q", attribute, e.Tag, source.Clip(e.Attribute(attribute)))
}

func (v *evaluator) time(e *element) *expr {
	if e.Attribute("value") != "" {
		return invalid(e, "<%s> cannot have a value: the mission time is given with the question", e.Tag)
	}
	switch unit := e.Attribute("unit"); unit {
	case "", "hours", "float", "int":
		return v.missionTime
	case "years":
		return stochastic.Apply(e.Place, "div", v.missionTime, stochastic.Whole(hoursInYear))
	default:
		return invalid(e, "the mission time is in hours or years, not %q", unit)
	}
}

// test returns a leaf that gets a value on each path of an event tree.
func (v *evaluator) test(e *element) *expr {
	test := eventtree.Test{Initiating: e.Tag == "test-initiating-event", Event: e.Attribute("name"), State: e.Attribute("state")}
	switch {
	case test.Event == "":
		return invalid(e, "<%s> needs a name", e.Tag)
	case test.State == "" && !test.Initiating:
		return invalid(e, "<%s> needs a state", e.Tag)
	}
	leaf := invalid(e, "<%s> is not supported here: only the instructions of an event tree can test its events", e.Tag)
	v.tests[leaf] = test
	return leaf
}

func (v *evaluator) parameter(e *element, reader *definition) *expr {
	d, bad := v.resolve(e, key{e.Attribute("name"), true}, reader.scope)
	if bad != nil || d == nil {
		return stochastic.Invalid(cmp.Or(bad, undefined(e)))
	}
	unit, wanted := d.Attribute("unit"), e.Attribute("unit")
	if unit != "" && wanted != "" && unit != wanted {
		return invalid(e, "%q is in %s and not in %s, and units are not converted", d.name, unit, wanted)
	}
	if (unit == "years" || unit == "years-1" || unit == "fit") && !v.inFrequency && !v.unitWarned[d] {
		v.unitWarned[d] = true
		v.warn(d.element, "%q is in %s, and is taken as it is: rates and times are not converted to hours", d.name, unit)
	}
	reader.uses = append(reader.uses, d)
	return v.definition(d)
}

func (v *evaluator) definition(d *definition) *expr {
	switch known, begun := v.known[d]; {
	case !begun:
		v.known[d] = nil
		v.known[d] = stochastic.Parameter(v.content(d.element, d.name, d))
	case known == nil:
		return invalid(d.element, "the parameter %q depends on itself", d.name)
	}
	return v.known[d]
}

// choice writes a switch as a chain of ite.
func (v *evaluator) choice(e *element, reader *definition) *expr {
	n := len(e.Children)
	if n == 0 {
		return wrongArity(e)
	}
	rest := v.value(e.Children[n-1], reader)
	for _, c := range slices.Backward(e.Children[:n-1]) {
		if c.Tag != "case" || len(c.Children) != 2 {
			return invalid(c, "a <switch> has each <case> with a condition and a value, and then one last value")
		}
		rest = stochastic.Apply(c.Place, "ite", v.value(c.Children[0], reader), v.value(c.Children[1], reader), rest)
	}
	return rest
}

func wrongArity(e *element) *expr {
	return invalid(e, "<%s> cannot have %d arguments", e.Tag, len(e.Children))
}

func (v *evaluator) apply(e *element, reader *definition) *expr {
	if known, fits := stochastic.Takes(e.Tag, len(e.Children)); !known {
		return stochastic.Invalid(unsupported(e))
	} else if !fits {
		return wrongArity(e)
	}
	operands := e.Children
	if e.Tag == "histogram" {
		operands = operands[:1:1]
		for _, bin := range e.Children[1:] {
			if bin.Tag != "bin" || len(bin.Children) != 2 {
				return invalid(bin, "a <histogram> has a lower bound, and then each <bin> with an upper bound and a value")
			}
			operands = append(operands, bin.Children...)
		}
	}
	arguments := make([]*expr, len(operands))
	for i, operand := range operands {
		arguments[i] = v.value(operand, reader)
	}
	return stochastic.Apply(e.Place, e.Tag, arguments...)
}

package eventtree

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
)

// circuit gathers copies of the fault trees, as they read under the settings of each path.
// Equal gates are made once, so sequences share all that their settings do not touch.
type circuit struct {
	*Layer
	builder formula.Builder
	gates   map[string]formula.Ref
	touched []bool // of each gate of the layer: a setting can change it

	names       []string // of the layer's variables, and of those that are added
	taken       map[string]int
	expressions []*stochastic.Expr
	variants    map[variant]formula.Var
	families    map[formula.Var][]formula.Var // each event that has variants, with them

	versions  stochastic.Versions
	unchanged *settings
	settings  map[string]*settings
	steps     int
	fault     error // the first in a probability
}

// variant is a basic event with another probability.
type variant struct {
	event       formula.Var
	probability *stochastic.Expr
}

// settings are what the instructions on a path have changed.
type settings struct {
	events map[formula.Ref]formula.Ref // from the layer's gates to the circuit's
	values map[*stochastic.Expr]*stochastic.Expr

	copies        map[formula.Ref]formula.Ref
	probabilities *stochastic.Substitution
}

func newCircuit(layer *Layer) *circuit {
	f := layer.Gates
	c := &circuit{Layer: layer, gates: map[string]formula.Ref{}, touched: make([]bool, f.NumGates()),
		names: slices.Collect(f.Vars().Names()), taken: map[string]int{}, expressions: slices.Clone(layer.Probabilities),
		variants: map[variant]formula.Var{}, families: map[formula.Var][]formula.Var{}, settings: map[string]*settings{}}
	for _, name := range c.names {
		c.taken[name] = 1
	}
	for _, target := range layer.SetEvents {
		c.touched[target.Ref.Gate()] = true
	}
	for i := range c.touched {
		c.touched[i] = c.touched[i] || slices.ContainsFunc(f.Operands(formula.GateRef(i)), c.isTouched)
	}
	c.unchanged = c.intern(map[formula.Ref]formula.Ref{}, map[*stochastic.Expr]*stochastic.Expr{})
	return c
}

func (c *circuit) isTouched(r formula.Ref) bool {
	if r.IsLit() {
		return c.SetsValues
	}
	return c.touched[r.Gate()]
}

func (c *circuit) withEvent(old *settings, target, value formula.Ref) *settings {
	events := maps.Clone(old.events)
	events[target] = value
	return c.intern(events, old.values)
}

func (c *circuit) withValue(old *settings, target, value *stochastic.Expr) *settings {
	values := maps.Clone(old.values)
	values[target] = value
	return c.intern(old.events, values)
}

// intern returns the same settings for all paths that have made the same changes.
func (c *circuit) intern(events map[formula.Ref]formula.Ref, values map[*stochastic.Expr]*stochastic.Expr) *settings {
	var changes []string
	for target, value := range events {
		changes = append(changes, fmt.Sprint(target, value))
	}
	for target, value := range values {
		changes = append(changes, fmt.Sprintf("%p%p", target, value))
	}
	slices.Sort(changes)
	c.steps += 4 * len(changes)
	key := strings.Join(changes, ",")
	if c.settings[key] == nil {
		c.settings[key] = &settings{events, values, maps.Clone(events),
			c.versions.Substitution(func(part *stochastic.Expr) *stochastic.Expr { return values[part] })}
	}
	return c.settings[key]
}

// copy returns what a part of the layer becomes under some settings.
func (c *circuit) copy(root formula.Ref, s *settings) formula.Ref {
	copies := func(r formula.Ref) map[formula.Ref]formula.Ref {
		if c.isTouched(r) {
			return s.copies
		}
		return c.unchanged.copies
	}
	known := func(r formula.Ref) (image formula.Ref, ok bool) {
		if r.IsLit() {
			return c.event(r.Lit().Var(), s).Ref().NotIf(r.Negated()), true
		}
		image, ok = copies(r)[formula.GateRef(r.Gate())]
		return image.NotIf(r.Negated()), ok
	}
	var operands []formula.Ref
	for pending := []formula.Ref{root}; len(pending) > 0; {
		waiting := len(pending)
		if _, done := known(pending[waiting-1]); done {
			pending = pending[:waiting-1]
			continue
		}
		gate := formula.GateRef(pending[waiting-1].Gate())
		operands = operands[:0]
		for _, operand := range c.Gates.Operands(gate) {
			image, done := known(operand)
			if operands = append(operands, image); !done {
				pending = append(pending, operand)
			}
		}
		if len(pending) == waiting {
			least, most := c.Gates.Bounds(gate)
			copies(gate)[gate] = c.shared(c.Gates.Op(gate), least, most, operands)
		}
	}
	image, _ := known(root)
	return image
}

// join returns the And or the Or of some operands.
func (c *circuit) join(op formula.Op, operands ...formula.Ref) formula.Ref {
	return c.shared(op, 0, 0, operands)
}

func (c *circuit) shared(op formula.Op, least, most int, operands []formula.Ref) formula.Ref {
	c.steps++
	key := binary.AppendUvarint(binary.AppendUvarint([]byte{byte(op)}, uint64(least)), uint64(most))
	for _, operand := range slices.Sorted(slices.Values(operands)) {
		key = binary.AppendUvarint(key, uint64(operand))
	}
	gate, known := c.gates[string(key)]
	switch {
	case known:
		return gate
	case op == formula.Between:
		gate = c.builder.Between(least, most, operands...)
	default:
		gate = c.builder.Gate(op, operands...)
	}
	c.gates[string(key)] = gate
	return gate
}

// event returns the variable of a basic event, which is one of its own for each probability that paths give it.
func (c *circuit) event(v formula.Var, s *settings) formula.Var {
	if len(s.values) == 0 {
		return v
	}
	before := s.probabilities.Work()
	changed := variant{v, s.probabilities.Of(c.Probabilities[v])}
	if c.steps += s.probabilities.Work() - before; changed.probability == c.Probabilities[v] {
		return v
	}
	if fault := changed.probability.Fault; fault != nil {
		if c.fault == nil {
			c.fault = fault.Located()
		}
		return v
	}
	if _, known := c.variants[changed]; !known {
		c.variants[changed] = c.addVariable(c.names[v], changed.probability)
		c.families[v] = append(c.families[v], c.variants[changed])
	}
	return c.variants[changed]
}

// addVariable numbers a name that is taken: pump, pump#2, pump#3.
func (c *circuit) addVariable(stem string, weight *stochastic.Expr) formula.Var {
	name := stem
	for c.taken[name] > 0 {
		c.taken[stem]++
		name = fmt.Sprintf("%s#%d", stem, c.taken[stem])
	}
	c.taken[name], c.names, c.expressions = 1, append(c.names, name), append(c.expressions, weight)
	return formula.Var(len(c.names) - 1)
}

// vars returns the layer's variables and the added ones, with their weights.
func (c *circuit) vars() *formula.Vars {
	weights := c.Gates.Vars().Weights()
	for v := formula.Var(len(c.Probabilities)); int(v) < len(c.names); v++ {
		weights[v.Lit(true)], weights[v.Lit(false)] = c.expressions[v].Value, big.NewRat(1, 1)
	}
	for changed, v := range c.variants {
		weights[v.Lit(false)].Sub(weights[v.Lit(false)], changed.probability.Value)
	}
	return formula.Named(c.names...).WithWeights(weights)
}

// twoVersions returns, for each gate, an event of which it has two variants, or -1.
func (c *circuit) twoVersions() []formula.Var {
	const none = -1
	f := c.builder.Build(nil, formula.True)
	mixed, version := slices.Repeat([]formula.Var{none}, f.NumGates()), make([]formula.Var, f.NumGates())
	for _, event := range slices.Sorted(maps.Keys(c.families)) {
		for i := range version {
			version[i] = none
			for _, r := range f.Operands(formula.GateRef(i)) {
				v := formula.Var(none)
				if !r.IsLit() {
					v, mixed[i] = version[r.Gate()], max(mixed[i], mixed[r.Gate()])
				} else if own := r.Lit().Var(); own == event || int(own) >= len(c.Probabilities) && slices.Contains(c.families[event], own) {
					v = own
				}
				if v != none && version[i] != none && v != version[i] {
					mixed[i] = event
				}
				version[i] = max(version[i], v)
			}
		}
	}
	return mixed
}

package parser

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// joinNames returns the numbered variables, and after them the other names as they come.
func (c *conjunction) joinNames() *formula.Vars {
	numbered := c.joinNumbers()
	names := slices.Collect(numbered.Names())
	added := map[string]formula.Var{}
	hasNumbers := numbered.Len() > 0
	for _, p := range c.parts {
		own := p.Formula.Vars()
		joined := make([]formula.Var, own.Len())
		for v := range formula.Var(own.Len()) {
			if own.HasNumbers() {
				joined[v] = v
				continue
			}
			name := own.Name(v)
			var known bool
			if joined[v], known = numbered.Lookup(name); !known {
				joined[v], known = added[name]
			}
			if !known {
				joined[v], added[name] = formula.Var(len(names)), formula.Var(len(names))
				names = append(names, name)
				_, err := strconv.Atoi(name)
				hasNumbers = hasNumbers && err != nil // or it could be another variable's number
			}
			c.warnOfGate(p, name)
		}
		c.joined = append(c.joined, joined)
	}
	if hasNumbers {
		return formula.Named(names...).WithNumbers()
	}
	return formula.Named(names...)
}

func (c *conjunction) warnOfGate(p *part, name string) {
	for _, other := range c.parts {
		if other.IsGate != nil && other.IsGate(name) {
			c.Warn(p.errorf("%q is a variable of its own here, and not the gate of that name in %s", name, other.file.Name))
		}
	}
}

// warnOfStrangers finds names in rules that no model beside them declares. Each would double the count.
func (c *conjunction) warnOfStrangers() {
	models := slices.DeleteFunc(slices.Clone(c.parts), func(p *part) bool { return p.format == Text || p.format == TPTP })
	for _, p := range c.parts {
		if p.format != Text || len(models) == 0 {
			continue
		}
		for name := range p.Formula.Vars().Names() {
			if !slices.ContainsFunc(models, func(model *part) bool { return model.declares(name) }) {
				unknown := spell.Unknown("variable", name, models[0].Formula.Vars().Names())
				c.Warn(p.errorf("%s It and any like it are added to those of %s", unknown, models[0].file.Name))
				break
			}
		}
	}
}

func (p *part) declares(name string) bool {
	_, known := p.Formula.Vars().Lookup(name)
	return known || p.IsGate != nil && p.IsGate(name)
}

// requireSameValues fails if two models spell one Integer with different features, since a product could then give it two values.
func (c *conjunction) requireSameValues() error {
	earlier := map[string][]string{}
	for _, p := range c.parts {
		own := map[string][]string{}
		for _, f := range p.Features {
			if f.IsValue {
				own[f.Parent.Name] = append(own[f.Parent.Name], f.Name)
			}
		}
		for _, integer := range slices.Sorted(maps.Keys(own)) {
			if values, shared := earlier[integer]; shared && !slices.Equal(values, own[integer]) {
				return p.errorf("the Integer %q has other bounds here than in an earlier file; put all its constraints into one model", integer)
			}
		}
		maps.Copy(earlier, own)
	}
	return nil
}

// joinNumbers returns the variables of the parts that go by number. They keep
// their names only if the parts agree on them.
func (c *conjunction) joinNumbers() *formula.Vars {
	var names []string
	numbers := map[string]formula.Var{}
	agreed := true
	for _, p := range c.parts {
		own := p.Formula.Vars()
		if !own.HasNumbers() {
			continue
		}
		names = append(names, make([]string, max(0, own.Len()-len(names)))...)
		for v := range formula.Var(own.Len()) {
			name := own.Name(v)
			if !agreed || name == strconv.Itoa(int(v)+1) {
				continue
			}
			if earlier, taken := numbers[name]; taken && earlier != v || names[v] != "" && names[v] != name {
				c.Warn(p.errorf("variable %d is %q here but not in an earlier file; the files are joined by number, without their names", v+1, name))
				agreed = false
			}
			names[v], numbers[name] = name, v
		}
	}
	for v, name := range names {
		if n, err := strconv.Atoi(name); !agreed || err == nil && 1 <= n && n <= len(names) {
			names[v] = ""
		}
	}
	return formula.Numbered(len(names), names...).WithNumbers()
}

// project hides the variables that some part hides and no part's projection shows.
func (c *conjunction) project(vars *formula.Vars) *formula.Vars {
	hidden, listed := make([]bool, vars.Len()), make([]bool, vars.Len())
	var projected *part
	for i, p := range c.parts {
		if own := p.Formula.Vars(); own.Projected() {
			projected = p
			for v, joined := range c.joined[i] {
				if own.IsShown(formula.Var(v)) {
					listed[joined] = true
				} else {
					hidden[joined] = true
				}
			}
		}
	}
	if projected == nil {
		return vars
	}
	shown := slices.DeleteFunc(vars.Shown(), func(v formula.Var) bool { return hidden[v] && !listed[v] })
	if i := slices.IndexFunc(shown, func(v formula.Var) bool { return !listed[v] }); i >= 0 {
		c.Warn(projected.errorf("the projection does not cover variables of other files, such as %q; they are shown", vars.Name(shown[i])))
	}
	return vars.Project(shown...)
}

// weigh gives vars the weights of all parts, and the product of their multipliers.
func (c *conjunction) weigh(vars *formula.Vars) (*formula.Vars, error) {
	var weights map[formula.Lit]*big.Rat
	zero := new(big.Rat)
	for i, p := range c.parts {
		own := p.Formula.Vars()
		if own.Multiplied() {
			vars = vars.WithMultiplier(new(big.Rat).Mul(vars.Multiplier(), own.Multiplier()))
			c.Warn(p.errorf("the multiplier is kept, but a preprocessor found it for this file alone, and may have renumbered its variables"))
		}
		if own.Weighted() && weights == nil {
			weights = map[formula.Lit]*big.Rat{}
		}
		if p.Imaginary != nil && c.Imaginary == nil {
			c.Imaginary = map[formula.Lit]*big.Rat{}
		}
		for _, l := range slices.Sorted(maps.Keys(own.Weights())) {
			joined := c.joined[i][l.Var()].Lit(!l.Negated())
			earlier, listed := weights[joined]
			if listed && (earlier.Cmp(own.Weight(l)) != 0 || cmp.Or(c.Imaginary[joined], zero).Cmp(cmp.Or(p.Imaginary[l], zero)) != 0) {
				return nil, p.errorf("%q has another weight here than in an earlier file", own.Name(l.Var()))
			}
			if weights[joined] = own.Weight(l); p.Imaginary[l] != nil {
				c.Imaginary[joined] = p.Imaginary[l]
			}
		}
	}
	return vars.WithWeights(weights), nil
}

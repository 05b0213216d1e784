package diagnose

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Consequences tells what holds in all models of a theory. Once the context has ended, its answers mean nothing.
type Consequences struct{ n *nearby }

// Consequences returns nil if there is no model.
func (t *Theory) Consequences(ctx context.Context) (*Consequences, error) {
	if n := t.load(ctx, false).near(nil); n != nil {
		return &Consequences{n}, nil
	}
	return nil, context.Cause(ctx)
}

// Excludes reports whether no model has all the literals.
func (c *Consequences) Excludes(literals ...formula.Lit) bool {
	if c.n.stopped() || c.n.possible(literals...) {
		return false
	}
	if !c.n.stopped() {
		c.n.Add(negations(literals)...) // so that propagation knows from now on
	}
	return true
}

// Backbone returns the literals of some variables that all models have.
func (c *Consequences) Backbone(vars []formula.Var) (fixed []formula.Lit) {
	varies := make([]bool, c.n.NumVars())
	for _, v := range vars {
		switch l := v.Lit(c.n.base[v]); {
		case varies[v]:
		case c.Excludes(l.Not()):
			fixed = append(fixed, l)
		default:
			for _, changed := range c.n.changed {
				varies[changed] = true
			}
		}
	}
	return fixed
}

// EqualSets returns the largest sets of two or more of the variables that have one value in each model.
//
// Variables share a class for as long as no model has told them apart. Each is tried against the
// leader of its class, and either proves equal to it, or gives a model that splits the class.
func (c *Consequences) EqualSets(vars []formula.Var) (sets [][]formula.Var) {
	classes, numClasses := make([]int, c.n.NumVars()), 2
	for v, value := range c.n.base {
		if value {
			classes[v] = 1
		}
	}
	setOf := map[int]int{} // by class, once it has a leader
	split := func() {
		moved := map[int]int{}
		for _, v := range c.n.changed {
			old := classes[v]
			if moved[old] == 0 {
				moved[old], numClasses = numClasses, numClasses+1
			}
			classes[v] = moved[old]
			if set, led := setOf[old]; led && sets[set][0] == v {
				setOf[classes[v]] = set
				delete(setOf, old)
			}
		}
	}
	for i := 0; i < len(vars) && !c.n.stopped(); {
		v := vars[i]
		set, led := setOf[classes[v]]
		switch {
		case !led:
			setOf[classes[v]], sets, i = len(sets), append(sets, []formula.Var{v}), i+1
		case c.Excludes(v.Lit(true), sets[set][0].Lit(false)) && c.Excludes(v.Lit(false), sets[set][0].Lit(true)):
			sets[set], i = append(sets[set], v), i+1
		default:
			split()
		}
	}
	return slices.DeleteFunc(sets, func(set []formula.Var) bool { return len(set) < 2 })
}

func negations(literals []formula.Lit) []formula.Lit {
	negated := make([]formula.Lit, len(literals))
	for i, l := range literals {
		negated[i] = l.Not()
	}
	return negated
}

package formula

import (
	"cmp"
	"iter"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"sync"
)

// Var is a variable: an index into a table, from 0.
type Var int32

// Lit is a variable or its negation, as 2v + sign.
type Lit uint32

// Lit returns the literal that holds when v has the given value.
func (v Var) Lit(value bool) Lit {
	if value {
		return Lit(v) << 1
	}
	return Lit(v)<<1 | 1
}

// Ref returns v as a subformula.
func (v Var) Ref() Ref { return Ref(v)<<indexShift | variableBit }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Negated reports whether l holds when its variable is false.
func (l Lit) Negated() bool { return l&1 != 0 }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Ref returns l as a subformula.
func (l Lit) Ref() Ref { return l.Var().Ref() | Ref(l&1) }

// DIMACS returns l as a signed number, counting variables from 1.
func (l Lit) DIMACS() int {
	if l.Negated() {
		return -int(l.Var()) - 1
	}
	return int(l.Var()) + 1
}

// FromDIMACS is the inverse of Lit.DIMACS. It requires n != 0.
func FromDIMACS(n int) Lit { return Var(max(n, -n) - 1).Lit(n > 0) }

// Vars is an immutable table of variables: their names, the weights of their
// literals, which of them a projection shows, and a factor on counts over them.
type Vars struct {
	count      int
	names      []string // may be short or hold "": those variables go by number
	index      func() map[string]Var
	weights    map[Lit]*big.Rat // nil when unweighted
	shown      []bool           // nil when not projected
	multiplier *big.Rat         // nil for 1
	hasNumbers bool
}

// Named returns a table of variables with the given distinct names.
func Named(names ...string) *Vars { return Numbered(len(names), names...) }

// Numbered returns a table of count variables. The first take the given names,
// and one without a name goes by its number, from 1.
func Numbered(count int, names ...string) *Vars {
	return &Vars{count: count, names: names, index: sync.OnceValue(func() map[string]Var {
		index := make(map[string]Var, len(names))
		for v, name := range names {
			if name != "" {
				index[name] = Var(v)
			}
		}
		return index
	})}
}

// Len returns the number of variables.
func (vs *Vars) Len() int { return vs.count }

// Name returns the name of v.
func (vs *Vars) Name(v Var) string {
	if int(v) < len(vs.names) && vs.names[v] != "" {
		return vs.names[v]
	}
	return strconv.Itoa(int(v) + 1)
}

// Names yields the names of all variables, in order.
func (vs *Vars) Names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for v := range Var(vs.count) {
			if !yield(vs.Name(v)) {
				return
			}
		}
	}
}

// HasNumbers reports whether the variables answer to their numbers, from 1,
// even where they have names, as those of a DIMACS file do.
func (vs *Vars) HasNumbers() bool { return vs.hasNumbers }

// WithNumbers returns the table with variables that answer to their numbers.
func (vs *Vars) WithNumbers() *Vars {
	changed := *vs
	changed.hasNumbers = true
	return &changed
}

// Lookup returns the variable with the given name, or else if the table
// HasNumbers, with that number.
func (vs *Vars) Lookup(name string) (Var, bool) {
	if v, ok := vs.index()[name]; ok {
		return v, true
	}
	n, err := strconv.Atoi(name)
	if err != nil || n < 1 || n > vs.count || !vs.hasNumbers && vs.Name(Var(n-1)) != name {
		return 0, false
	}
	return Var(n - 1), true
}

// Weighted reports whether the table has weights.
func (vs *Vars) Weighted() bool { return vs.weights != nil }

var one = big.NewRat(1, 1)

// Weight returns the weight of l, which is 1 unless it was set.
// The caller must not change it.
func (vs *Vars) Weight(l Lit) *big.Rat {
	if weight, ok := vs.weights[l]; ok {
		return weight
	}
	return one
}

// Weights returns a copy of the weights that were set: nil if the table has none.
func (vs *Vars) Weights() map[Lit]*big.Rat { return maps.Clone(vs.weights) }

// WithWeights returns the table with these weights in place of its own.
// It keeps the map; nil removes all weights.
func (vs *Vars) WithWeights(weights map[Lit]*big.Rat) *Vars {
	changed := *vs
	changed.weights = weights
	return &changed
}

// Multiplier returns the factor that a preprocessor took out of the count: 1
// unless it was set. Packages compile and count know nothing of it, so whoever
// wants the original formula's count multiplies theirs by it. The caller must
// not change it.
func (vs *Vars) Multiplier() *big.Rat { return cmp.Or(vs.multiplier, one) }

// Multiplied reports whether the multiplier is other than 1.
func (vs *Vars) Multiplied() bool { return vs.Multiplier().Cmp(one) != 0 }

// WithMultiplier returns the table with this multiplier in place of its own.
// It keeps the number; nil stands for 1.
func (vs *Vars) WithMultiplier(multiplier *big.Rat) *Vars {
	changed := *vs
	changed.multiplier = multiplier
	return &changed
}

// Projected reports whether the table has a projection.
func (vs *Vars) Projected() bool { return vs.shown != nil }

// IsShown reports whether v is part of a model. Models that differ only in
// other variables count as one.
func (vs *Vars) IsShown(v Var) bool { return vs.shown == nil || vs.shown[v] }

// Shown returns the variables that are part of a model, in order.
func (vs *Vars) Shown() []Var {
	all := make([]Var, vs.count)
	for v := range all {
		all[v] = Var(v)
	}
	return slices.DeleteFunc(all, func(v Var) bool { return !vs.IsShown(v) })
}

// Project returns the table with only the given variables shown.
func (vs *Vars) Project(shown ...Var) *Vars {
	changed := *vs
	changed.shown = make([]bool, vs.count)
	for _, v := range shown {
		changed.shown[v] = true
	}
	return &changed
}

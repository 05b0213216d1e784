package reduce

import (
	"math/bits"
	"slices"
)

// A variable is defined by its clauses if no values of the other variables
// allow it both of its own: that is, if the clauses without it have no model.
// The test looks at up to 64 clauses over 64 variables, as machine words.

// maxDefinitionSteps gives up on a test that is not as easy as a gate's.
const maxDefinitionSteps = 300

// Definer tests variables for being defined.
type Definer struct {
	places  []uint8 // of each variable in a word, from 1
	placed  []Var
	clauses []smallClause
	indices []int
	steps   int
}

type smallClause struct{ positive, negative uint64 }

// Definition returns the places in clauses of a subset that defines v, or nil if it
// finds none.
func (d *Definer) Definition(p *Clauses, v Var, clauses []int32) (subset []int) {
	d.places = append(d.places, make([]uint8, max(0, len(p.Variables)-len(d.places)))...)
	d.placed, d.clauses, d.indices, d.steps = d.placed[:0], d.clauses[:0], d.indices[:0], 0
	for i, index := range clauses {
		if len(d.clauses) == 64 {
			break
		}
		if small, fits := d.pack(p, v, p.List[index]); fits {
			d.clauses, d.indices = append(d.clauses, small), append(d.indices, i)
		}
	}
	for _, u := range d.placed {
		d.places[u] = 0
	}
	for core := d.refute(0, 0); core != 0; core &= core - 1 {
		subset = append(subset, d.indices[bits.TrailingZeros64(core)])
	}
	return subset
}

// MayDefine reports whether a clause may be part of the definition that lets v go.
func (p *Clauses) MayDefine(clause []Lit, v Var) bool {
	return !slices.ContainsFunc(clause, func(l Lit) bool { return !p.Variables[l.Var()].mayDefine(p.Variables[v]) })
}

func (d *Definer) pack(p *Clauses, v Var, clause []Lit) (small smallClause, fits bool) {
	if !p.MayDefine(clause, v) {
		return small, false
	}
	for _, l := range clause {
		u := l.Var()
		if u == v {
			continue
		}
		if d.places[u] == 0 {
			if len(d.placed) == 64 {
				return small, false
			}
			d.placed = append(d.placed, u)
			d.places[u] = uint8(len(d.placed))
		}
		if bit := uint64(1) << (d.places[u] - 1); l.Negated() {
			small.negative |= bit
		} else {
			small.positive |= bit
		}
	}
	return small, true
}

// refute returns a set of clauses that has no model with these values, or 0.
func (d *Definer) refute(trues, falses uint64) (core uint64) {
	if d.steps++; d.steps > maxDefinitionSteps {
		return 0
	}
	shortest, length, open := -1, 65, ^(trues | falses)
	for i, c := range d.clauses {
		if n := bits.OnesCount64((c.positive | c.negative) & open); n < length && c.positive&trues|c.negative&falses == 0 {
			shortest, length = i, n
		}
	}
	switch {
	case shortest < 0:
		return 0
	case length == 0:
		return 1 << shortest
	}
	c := d.clauses[shortest]
	bit := uint64(1) << bits.TrailingZeros64((c.positive|c.negative)&open)
	if core = d.refute(trues|bit&c.positive, falses|bit&c.negative); core == 0 || !d.mentions(core, bit) {
		return core
	}
	if other := d.refute(trues|bit&c.negative, falses|bit&c.positive); other != 0 {
		return core | other
	}
	return 0
}

func (d *Definer) mentions(core, variable uint64) bool {
	for ; core != 0; core &= core - 1 {
		if c := d.clauses[bits.TrailingZeros64(core)]; (c.positive|c.negative)&variable != 0 {
			return true
		}
	}
	return false
}

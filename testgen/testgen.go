// Package testgen makes random formulas in context-free order, in the two
// phases of Fernández Arias's generator: first the sequence of variables, then
// operators and brackets over it.
package testgen

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strconv"

	"github.com/cfsat/cfsat/formula"
)

// Shape is how operators and brackets are laid over the variables.
type Shape string

// The shapes.
const (
	Random Shape = "random" // brackets around random halves
	Flat   Shape = "flat"   // no brackets
	Deep   Shape = "deep"   // one deep nest, with about length²/22 states
	CNF    Shape = "cnf"    // clauses of two to six literals
)

// MaxLength is the longest formula that Generate makes.
const MaxLength = 50_000_000

// Options describe a formula. The same options give the same formula.
type Options struct {
	Length    int   // the exact number of occurrences
	Vars      int   // the exact number of variables; 0 for half the length
	Shape     Shape // Random if empty
	Crossings int   // how many of the variables break the order, with two occurrences each
	Seed      uint64
	// Unplanted draws all signs at random, so the formula may be contradictory or valid.
	Unplanted bool
}

// Generate returns a formula over the variables x1, x2 and so on.
func Generate(options Options) (*formula.Formula, error) {
	length, crossings := options.Length, options.Crossings
	numVars := cmp.Or(options.Vars, (length+1)/2)
	switch {
	case length < 1 || length > MaxLength:
		return nil, fmt.Errorf("the length must be from 1 to %d, not %d", MaxLength, length)
	case numVars < 1 || numVars > length:
		return nil, fmt.Errorf("the number of variables must be from 1 to the length, %d, not %d", length, numVars)
	case crossings < 0 || crossings > 0 && (crossings >= numVars || numVars+crossings >= length):
		return nil, fmt.Errorf("%d occurrences of %d variables leave no room for %d crossings", length, numVars, crossings)
	}
	random := rand.New(rand.NewPCG(options.Seed, 0))
	g := &generator{random: random, sequence: cross(nest(length-2*crossings, numVars-crossings, random), crossings, random)}
	names := make([]string, numVars)
	for v := range names {
		names[v] = "x" + strconv.Itoa(v+1)
		g.model = append(g.model, g.coin())
	}
	planted := plant{!options.Unplanted, !options.Unplanted}
	var root formula.Ref
	switch cmp.Or(options.Shape, Random) {
	case Random:
		root = g.halves(g.sequence, g.anyOp(), planted)
	case Flat:
		root = g.twoLevels(formula.Or, planted, func() int { return 1 + bits.TrailingZeros64(random.Uint64()) })
	case CNF:
		root = g.twoLevels(formula.And, planted, func() int { return 2 + random.IntN(5) })
	case Deep:
		root = g.nested(planted)
	default:
		return nil, fmt.Errorf("unknown shape %q", options.Shape)
	}
	return g.Build(formula.Named(names...), root), nil
}

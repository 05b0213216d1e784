// Package stochastic holds the expressions that give events their probabilities: the
// stochastic layer of the Open-PSA standard.
//
// An expression has one exact value, with every distribution at its mean and the time at
// the end of the mission. A Program evaluates it again and again, for other draws or times.
package stochastic

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/internal/source"
)

// Variation is a set of reasons for which an expression can take other values.
type Variation uint8

// The reasons.
const (
	Random Variation = 1 << iota // it draws from a distribution
	Timed                        // it reads the mission time
)

// Expr is an immutable expression. A truth value is 1 or 0.
// A part that several expressions share is drawn once in a trial.
type Expr struct {
	Value  *big.Rat // nil if there is a fault
	Fault  *Fault
	Varies Variation

	tag       string // of the operation; empty in a leaf
	arguments []*Expr
	at        source.Place
}

// Fault is an error that may never be shown. Finding its line takes a pass over the file.
type Fault struct {
	At    source.Place
	Cause string
}

func (f *Fault) Error() string { return f.Cause }

// Located returns the fault with its line and column.
func (f *Fault) Located() *source.Error { return f.At.Errorf("%s", f.Cause) }

// Constant returns a number.
func Constant(x *big.Rat) *Expr { return &Expr{Value: x} }

// Whole returns a whole number.
func Whole(n int) *Expr { return Constant(whole(n)) }

// Truth returns 1 or 0.
func Truth(holds bool) *Expr { return Constant(fromBool(holds)) }

// Invalid returns an expression without a value.
func Invalid(why *Fault) *Expr { return &Expr{Fault: why} }

// MissionTime returns the time, in a mission of so many hours.
func MissionTime(hours float64) *Expr { return &Expr{Value: fromFloat(hours), Varies: Timed} }

// Operations that are not the standard's. No element can have such a tag.
const (
	parameterTag   = "a parameter"
	probabilityTag = "a probability"
)

// Parameter returns x as a part of its own, which a Substitution can replace.
func Parameter(x *Expr) *Expr { return Apply(source.Place{}, parameterTag, x) }

// Probability returns x, which must be from 0 to 1. A draw outside that range is moved to its nearer end.
func Probability(at source.Place, x *Expr) *Expr { return Apply(at, probabilityTag, x) }

// Takes reports whether there is an operation with that tag, and whether it can have that many arguments.
func Takes(tag string, arguments int) (known, fits bool) {
	op, known := operations()[tag]
	return known, op.arities == nil && arguments > 0 || slices.Contains(op.arities, arguments)
}

// Apply returns the operation with the standard's tag, which must take the arguments.
func Apply(at source.Place, tag string, arguments ...*Expr) *Expr {
	op, e := operations()[tag], &Expr{tag: tag, arguments: arguments, at: at}
	if op.draw != nil {
		e.Varies = Random
	}
	values := make([]*big.Rat, len(arguments))
	for i, argument := range arguments {
		if values[i], e.Varies = argument.Value, e.Varies|argument.Varies; e.Fault == nil {
			e.Fault = argument.Fault
		}
	}
	switch {
	case tag == "ite" && values[0] != nil: // the condition may guard a branch that has no value
		taken := arguments[branch(isTrue(values[0]))]
		if e.Value, e.Fault = taken.Value, taken.Fault; arguments[0].Varies == 0 {
			e.Varies = taken.Varies
		}
	case e.Fault == nil:
		if e.Value = op.exact(values); e.Value == nil || isHuge(e.Value) {
			e.Value, e.Fault = nil, &Fault{at, e.failure(toFloats(values))}
		}
	}
	return e
}

// branch returns the argument of ite that is taken.
func branch(condition bool) int {
	if condition {
		return 1
	}
	return 2
}

func isHuge(x *big.Rat) bool { return x.Num().BitLen() > 1000 && math.IsInf(toFloat(x), 0) }

// failure says why the operation has no value.
func (e *Expr) failure(arguments []float64) string {
	if e.tag == probabilityTag {
		return fmt.Sprintf("a probability must be a number from 0 to 1, not %v", arguments[0])
	}
	return fmt.Sprintf("<%s> has no finite value for %s%s", e.tag, source.Clip(fmt.Sprint(arguments)), operations()[e.tag].domain)
}

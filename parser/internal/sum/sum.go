// Package sum builds bounds on sums whose terms have coefficients.
package sum

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Limits that keep sums within 64 bits, and formulas within memory.
const (
	MaxCoefficient = 1_000_000_000
	maxStates      = 2_000_000
	// Unbounded is a bound beyond every sum.
	Unbounded = 1 << 61
)

// Term counts Coefficient times when Operand is true.
type Term struct {
	Coefficient int64
	Operand     formula.Ref
}

// Range is the values from Least to Most.
type Range struct{ Least, Most int64 }

// All is the range of every sum.
func All() Range { return Range{-Unbounded, Unbounded} }

// Narrow keeps the values that compare with bound as =, ==, <, <=, ≤, >, >= or ≥
// says, and reports whether the comparison is one of those.
func (r *Range) Narrow(comparison string, bound int64) bool {
	bound = max(-Unbounded, min(bound, Unbounded))
	switch comparison {
	case "=", "==":
		r.Least, r.Most = max(r.Least, bound), min(r.Most, bound)
	case "<=", "≤":
		r.Most = min(r.Most, bound)
	case "<":
		r.Most = min(r.Most, bound-1)
	case ">=", "≥":
		r.Least = max(r.Least, bound)
	case ">":
		r.Least = max(r.Least, bound+1)
	default:
		return false
	}
	return true
}

// Budget is shared by the sums of one file. The zero value is unspent.
type Budget struct {
	// Operands is how many a sum may repeat its terms to, whatever their coefficients.
	Operands int64
	states   int
}

var errTooLarge = fmt.Errorf("sums with large coefficients have more partial sums than the limit of %d", maxStates)

// Within returns the constraint that the sum of the terms is in the range.
// Only if all coefficients are 1 does each operand occur once in it.
func (budget *Budget) Within(b *formula.Builder, terms []Term, r Range) (formula.Ref, error) {
	terms = slices.Clone(terms)
	var total int64
	for i, t := range terms {
		if t.Coefficient < 0 {
			terms[i] = Term{-t.Coefficient, t.Operand.Not()}
			r.Least, r.Most = r.Least-t.Coefficient, r.Most-t.Coefficient
		}
		total += terms[i].Coefficient
	}
	// Repeated operands keep the sum one cardinality constraint, which the engines know.
	const repeats = 8
	if total <= max(repeats*int64(len(terms)), budget.Operands) {
		operands := make([]formula.Ref, 0, total)
		for _, t := range terms {
			for range t.Coefficient {
				operands = append(operands, t.Operand)
			}
		}
		clip := func(bound int64) int { return int(max(-1, min(bound, total+1))) }
		return b.Between(clip(r.Least), clip(r.Most), operands...), nil
	}
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(b.Coefficient, a.Coefficient) })
	notAbove, err := budget.atMost(b, terms, total, r.Most)
	if err != nil {
		return 0, err
	}
	below, err := budget.atMost(b, terms, total, r.Least-1)
	return b.And(notAbove, below.Not()), err
}

// atMost builds a decision diagram, whose states are the room that earlier terms leave.
func (budget *Budget) atMost(b *formula.Builder, terms []Term, total, bound int64) (formula.Ref, error) {
	rooms := make([][]int64, len(terms)+1) // the undecided ones before each term, ascending
	next := []int64{bound}
	for i := range rooms {
		slices.Sort(next)
		rooms[i] = slices.DeleteFunc(slices.Compact(next), func(room int64) bool { return room < 0 || room >= total })
		if budget.states += len(rooms[i]); budget.states > maxStates {
			return 0, errTooLarge
		}
		if i < len(terms) {
			total, next = total-terms[i].Coefficient, slices.Clone(rooms[i])
			for _, room := range rooms[i] {
				next = append(next, room-terms[i].Coefficient)
			}
		}
	}
	var later []formula.Ref
	state := func(level int, room int64) formula.Ref {
		if at, undecided := slices.BinarySearch(rooms[level], room); undecided {
			return later[at]
		}
		return formula.True.NotIf(room < 0)
	}
	for i, t := range slices.Backward(terms) {
		refs := make([]formula.Ref, len(rooms[i]))
		var last [2]formula.Ref
		for at, room := range rooms[i] {
			without, with := state(i+1, room), state(i+1, room-t.Coefficient)
			switch {
			case without == with:
				refs[at] = with
			case at > 0 && last == [2]formula.Ref{without, with}:
				refs[at] = refs[at-1]
			default: // what fits with the term fits without it
				refs[at] = b.And(without, b.Implies(t.Operand, with))
			}
			last = [2]formula.Ref{without, with}
		}
		later = refs
	}
	return state(0, bound), nil
}

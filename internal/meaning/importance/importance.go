// Package importance says how much each event of a fault tree matters to its top event.
//
// A grammar's weight is linear in the weight of each literal, and the slope is the top
// event's probability given that literal. One pass up and one down give all slopes.
package importance

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Event is the top event's probability as one event bears on it.
type Event struct {
	Failed, Working *big.Float // given that the event has occurred, and that it has not
	Birnbaum        *big.Float // the first less the second: 17 right digits, or 0 if it is below 1e-288 of them
}

// A difference is trusted while this many bits of its operands are left. They are 17 digits, and room for rounding.
const trustedBits = 66

// Of returns the top event's probability, and an Event for each shown variable, by its number.
// The weights of a variable must be from 0 up, and add up to 1, or both be 1 if the grammar fixes it.
func Of(ctx context.Context, g *rules.Set) (top *big.Float, events []Event, err error) {
	const floatBits, mostBits = 104, 1024
	events = make([]Event, g.Vars().Len())
	total, rounded := slopes(g, algebra.NewRounded(g.Vars()))
	unsure := fill(events, g.Vars().Shown(), floatBits, func(l formula.Lit) *big.Float { return rounded[l].Big() })
	if len(unsure) > 0 {
		// Most of these do not matter at all, which no precision would show.
		_, exact := slopes(g, newResidues(g.Vars()))
		unsure = slices.DeleteFunc(unsure, func(v formula.Var) bool { return exact[v.Lit(true)] == exact[v.Lit(false)] })
	}
	for bits := uint(256); bits <= mostBits && len(unsure) > 0; bits *= 4 {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		_, long := slopes(g, newLongFloats(g.Vars(), bits))
		unsure = fill(events, unsure, int(bits), func(l formula.Lit) *big.Float { return long[l] })
	}
	return total.Big(), events, nil
}

// Relevant keeps the variables that the grammar's formula depends on, whatever their probabilities. The difference that one
// makes is a polynomial in the others, and is all but never 0 at a random point modulo a prime unless it always is.
func Relevant(g *rules.Set, vars []formula.Var) []formula.Var {
	weights := g.Vars().Weights()
	for _, v := range vars {
		point := rand.Int64()
		weights[v.Lit(true)], weights[v.Lit(false)] = big.NewRat(point, 1), big.NewRat(1-point, 1)
	}
	_, given := slopes(g, newResidues(g.Vars().WithWeights(weights)))
	return slices.DeleteFunc(vars, func(v formula.Var) bool { return given[v.Lit(true)] == given[v.Lit(false)] })
}

// fill returns the variables whose difference has lost too many of its bits, and gives them 0.
func fill(events []Event, vars []formula.Var, bits int, given func(formula.Lit) *big.Float) (unsure []formula.Var) {
	for _, v := range vars {
		e := Event{Failed: given(v.Lit(true)), Working: given(v.Lit(false))}
		e.Birnbaum = new(big.Float).Sub(e.Failed, e.Working)
		if events[v] = e; e.Failed.Sign() != 0 && (e.Birnbaum.Sign() == 0 || e.Failed.MantExp(nil)-e.Birnbaum.MantExp(nil) > bits-trustedBits) {
			events[v].Birnbaum, unsure = new(big.Float), append(unsure, v)
		}
	}
	return unsure
}

// slopes returns the grammar's value, and for each literal the value of its words without it.
// Dividing a marginal by the literal's weight would fail where that is 0.
func slopes[V any](g *rules.Set, a algebra.Algebra[V]) (total V, slopes []V) {
	inside := rules.Evaluate(g, a)
	weights := make([]V, 2*g.Vars().Len())
	for _, v := range g.Vars().Shown() {
		for _, l := range []formula.Lit{v.Lit(true), v.Lit(false)} {
			weights[l] = a.Word([]formula.Lit{l}, nil)
		}
	}
	outside, slopes := slices.Repeat([]V{a.Zero()}, len(inside.Values)), slices.Repeat([]V{a.Zero()}, len(weights))
	of := func(s rules.Symbol) (own V, around *V) {
		if s.IsTerminal() {
			return weights[s.Lit()], &slopes[s.Lit()]
		}
		return inside.Values[s], &outside[s]
	}
	one := a.Word(nil, nil)
	outside[g.Start()] = one
	var before []V // each symbol: the rule's surroundings, times the symbols to its left
	for head := g.Start(); head >= 0; head-- {
		for rule, end := g.Rules(head); rule < end; rule++ {
			body := g.Body(rule)
			before = append(before[:0], outside[head])
			for i := 1; i < len(body); i++ {
				own, _ := of(body[i-1])
				before = append(before, a.Mul(before[i-1], own))
			}
			after := one
			for i, symbol := range slices.Backward(body) {
				own, around := of(symbol)
				*around, after = a.Add(*around, a.Mul(before[i], after)), a.Mul(after, own)
			}
		}
		outside[head] = a.Zero()
	}
	return inside.Total(), slopes
}

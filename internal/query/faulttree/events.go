// Package faulttree answers the questions of a reliability analyst.
package faulttree

import (
	"fmt"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
)

// events is a request as cut sets and importance take it: each variable is an event
// with a probability, and an assumption says that one has occurred or has not.
type events struct {
	vars  *formula.Vars
	fixed map[formula.Var]bool
}

func newEvents(q query.Question) (events, error) {
	e := events{q.Vars(), map[formula.Var]bool{}}
	for _, l := range q.Assumed() {
		if value, known := e.fixed[l.Var()]; known && value == l.Negated() {
			return e, &query.FieldError{Field: "assume", Cause: fmt.Sprintf("%q cannot both occur and not occur", e.vars.Name(l.Var()))}
		}
		e.fixed[l.Var()] = !l.Negated()
	}
	return e, nil
}

// probabilities returns each variable's share of its two weights, which is 1/2 if it has none.
func (e events) probabilities() ([]*big.Rat, error) {
	all := make([]*big.Rat, e.vars.Len())
	for v := range formula.Var(len(all)) {
		yes, no := e.vars.Weight(v.Lit(true)), e.vars.Weight(v.Lit(false))
		switch sum := new(big.Rat).Add(yes, no); {
		case !e.isFree(v):
			all[v] = new(big.Rat)
		case yes.Sign() < 0 || no.Sign() < 0 || sum.Sign() == 0:
			return nil, fmt.Errorf("the weights of %q give it no probability: one is negative, or both are 0", e.vars.Name(v))
		default:
			all[v] = sum.Quo(yes, sum)
		}
	}
	return all, nil
}

func (e events) isFree(v formula.Var) bool {
	_, fixed := e.fixed[v]
	return !fixed && e.vars.IsShown(v)
}

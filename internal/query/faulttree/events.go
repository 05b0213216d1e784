// Package faulttree answers the questions of a reliability analyst.
package faulttree

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/query"
)

// events is a request as this package takes it: each variable is an event with a
// probability, and an assumption says that one has occurred or has not.
type events struct {
	vars     *formula.Vars // as results show them
	written  *formula.Vars // as the input has them
	fixed    map[formula.Var]bool
	isFactor func(formula.Var) bool
	model    *plant.Model // empty unless the input is an Open-PSA model
}

func newEvents(q query.Question) (events, error) {
	e := events{vars: q.Vars(), fixed: map[formula.Var]bool{}, model: &plant.Model{}, isFactor: q.Input.IsFactor}
	if doc := q.Input.Doc; doc == nil {
		e.written = q.Input.Stored.Vars()
	} else if e.written = doc.Formula.Vars(); doc.Detail.FaultTree != nil {
		e.model = doc.Detail.FaultTree
	}
	if q.Imaginary() != nil {
		return e, query.ErrComplex
	}
	for _, l := range q.Assumed() {
		if value, known := e.fixed[l.Var()]; known && value == l.Negated() {
			return e, &query.FieldError{Field: "assume", Cause: fmt.Sprintf("%q cannot both occur and not occur", e.vars.Name(l.Var()))}
		}
		e.fixed[l.Var()] = !l.Negated()
	}
	return e, nil
}

// probabilities returns each variable's share of its two weights, which is 1/2 if it has none; or the factor that it stands for.
func (e events) probabilities() ([]*big.Rat, error) {
	all := make([]*big.Rat, e.vars.Len())
	for v := range formula.Var(len(all)) {
		yes, no := e.vars.Weight(v.Lit(true)), e.vars.Weight(v.Lit(false))
		switch sum := new(big.Rat).Add(yes, no); {
		case !e.isFree(v):
			all[v] = new(big.Rat)
		case yes.Sign() < 0 || no.Sign() < 0 || sum.Sign() == 0:
			return nil, fmt.Errorf("the weights of %q give it no probability: one is negative, or both are 0", e.vars.Name(v))
		case e.isFactor(v) && yes == no: // the very same number is the weight of none, and a frequency is no weight to ignore
			all[v] = e.written.Weight(v.Lit(true))
		case e.isFactor(v):
			all[v] = yes
		default:
			all[v] = sum.Quo(yes, sum)
		}
	}
	return all, nil
}

// weighted returns the variables with the weights under which a formula weighs its probability, given the assumptions.
func (e events) weighted() (*formula.Vars, error) {
	probabilities, err := e.probabilities()
	if err != nil {
		return nil, err
	}
	weights := map[formula.Lit]*big.Rat{}
	for _, v := range e.free() {
		if weights[v.Lit(true)] = probabilities[v]; !e.isFactor(v) {
			weights[v.Lit(false)] = new(big.Rat).Sub(big.NewRat(1, 1), probabilities[v])
		}
	}
	return e.vars.WithWeights(weights), nil
}

func (e events) isFree(v formula.Var) bool {
	_, fixed := e.fixed[v]
	return !fixed && e.vars.IsShown(v)
}

func (e events) free() []formula.Var {
	return slices.DeleteFunc(e.vars.Shown(), func(v formula.Var) bool { return !e.isFree(v) })
}

// hasFactors reports whether the top event's value may be a frequency, and no probability.
// Given one of the factors, it is a probability again.
func (e events) hasFactors() bool {
	for v, occurred := range e.fixed {
		if occurred && e.isFactor(v) {
			return false
		}
	}
	return slices.ContainsFunc(e.free(), e.isFactor)
}

func (e events) label(v formula.Var) string { return e.model.Labels[e.written.Name(v)] }

func memoryOf(q query.Question) int64 {
	return cmp.Or(q.Compiling.CacheBytes, compile.DefaultCacheBytes)
}

package faulttree

import (
	"context"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/batch"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plant/quantify"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/query"
)

// compileTop prepares a question with one output for probabilities that vary.
func compileTop(ctx context.Context, q query.Question, e events, varying stochastic.Variation) (top quantify.Top, err error) {
	if e.model.Weights == nil {
		return top, fmt.Errorf("%s: only an Open-PSA model has distributions and failure rates; a stored grammar keeps just their values", q.Input.Name)
	}
	for how, at := range e.model.Conditions {
		if how&varying != 0 {
			return top, at.Errorf("this condition varies too, and an event tree can only be walked in one way for all trials and times")
		}
	}
	weights, err := e.expressions()
	if err != nil {
		return top, err
	}
	roles := make([]batch.Role, len(weights))
	for v := range formula.Var(len(roles)) {
		switch weight := weights[v]; {
		case !e.isFree(v):
			roles[v] = batch.Fixed
		case e.isFactor(v):
			roles[v] = batch.Factor
		case weight.Varies&varying == 0 && weight.Value.IsInt() && !q.Keeps(): // a kept grammar serves all weights
			roles[v], q.Compiling.Assume = batch.Fixed, append(slices.Clip(q.Assumed()), v.Lit(weight.Value.Sign() != 0))
		}
	}
	g, err := q.Grammar(ctx)
	if err != nil {
		return top, err
	}
	top.Program = batch.Compile((*rules.Set)(g), roles)
	top.Threads = min(q.Compiling.Threads, int(memoryOf(q)/top.Program.Bytes()))
	f, err := q.Formula()
	top.Weights = make([]*stochastic.Expr, len(weights))
	for _, v := range mentioned(f) {
		top.Weights[v] = weights[v]
	}
	return top, err
}

// mentioned returns the variables below a formula's root, some more than once.
func mentioned(f *formula.Formula) (vars []formula.Var) {
	seen := make([]bool, f.NumGates())
	for pending := []formula.Ref{f.Root()}; len(pending) > 0; pending = pending[1:] {
		if r := pending[0]; r.IsLit() {
			vars = append(vars, r.Lit().Var())
		} else if !seen[r.Gate()] {
			seen[r.Gate()], pending = true, append(pending, f.Operands(r)...)
		}
	}
	return vars
}

// expressions returns what is behind each probability: the model's expression, unless the request has replaced it by a number.
func (e events) expressions() ([]*stochastic.Expr, error) {
	probabilities, err := e.probabilities()
	all := make([]*stochastic.Expr, len(probabilities))
	for v, p := range probabilities {
		yes := formula.Var(v).Lit(true)
		if all[v] = e.model.Weights[e.written.Name(yes.Var())]; all[v] == nil || all[v].Value != e.vars.Weight(yes) {
			all[v] = stochastic.Constant(p)
		}
	}
	return all, err
}

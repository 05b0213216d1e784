package faulttree

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/compile"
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
	top.Threads = min(q.Compiling.Threads, int(cmp.Or(q.Compiling.CacheBytes, compile.DefaultCacheBytes)/top.Program.Bytes()))
	for _, v := range top.Program.Inputs {
		top.Weights = append(top.Weights, weights[v])
	}
	return top, nil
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

package cutsets

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// Unions returns the exact probability that some set occurs, and for each variable that some set with
// that variable does. Their ratio is the Fussell-Vesely importance. The family must have no cutoff.
//
// Some variables may be factors, such as frequencies, if every set has one. Their unions are weighed by them and added.
func (f *Family) Unions(ctx context.Context, probabilities []*big.Rat, isFactor func(formula.Var) bool, memory int64) (all algebra.Float, each []algebra.Float, err error) {
	u := &unions{Family: f, Manager: bdd.New(memory, func() error { return context.Cause(ctx) }), levels: make([]bdd.Level, len(probabilities))}
	for level, v := range f.order {
		u.levels[v] = bdd.Level(level)
		weight := weight{yes: algebra.FromRat(probabilities[v]), isFactor: isFactor(v)}
		if !weight.isFactor {
			weight.no = algebra.FromRat(new(big.Rat).Sub(big.NewRat(1, 1), probabilities[v]))
		}
		u.weights = append(u.weights, weight)
	}
	whole := u.whole()
	all, each = u.weigh(whole[f.root]), make([]algebra.Float, len(probabilities))
	collectAt := 0
	for _, v := range f.order {
		if u.Len() > collectAt && u.Err == nil {
			u.Collect(whole)
			u.values, collectAt = nil, max(4*u.Len(), 1<<20)
		}
		if u.Err != nil || ctx.Err() != nil {
			break
		}
		each[v] = u.weigh(u.having(v, whole))
	}
	return all, each, cmp.Or(u.Err, context.Cause(ctx))
}

// unions turns sets back into decision diagrams.
type unions struct {
	*Family
	*bdd.Manager
	levels  []bdd.Level
	weights []weight // of each level
	values  []value  // of each edge
	scratch []bdd.Edge
}

type weight struct {
	yes, no  algebra.Float
	isFactor bool
}

// value has a probability while all factors are false, and the sum over each factor being the one that is true.
type value struct {
	plain, scaled algebra.Float
	known         bool
}

// either is the function of the sets of off, and those of on with v.
func (u *unions) either(v formula.Var, off, on bdd.Edge) bdd.Edge {
	if on == bdd.False {
		return off
	}
	return u.Decision(u.levels[v], off, u.Or(off, on))
}

// whole returns, for each node, that one of its sets occurs.
func (u *unions) whole() []bdd.Edge {
	edges := make([]bdd.Edge, len(u.nodes))
	edges[none], edges[unit] = bdd.False, bdd.True
	for s := unit + 1; int(s) < len(edges) && u.Err == nil; s++ {
		n := u.nodes[s]
		edges[s] = u.either(n.variable, edges[n.off], edges[n.on])
	}
	return edges
}

// having returns that one of the sets with v occurs.
func (u *unions) having(v formula.Var, whole []bdd.Edge) bdd.Edge {
	edges := u.scratch[:0]
	edges = append(edges, bdd.False, bdd.False)
	for _, n := range u.nodes[unit+1:] {
		if n.variable == v {
			edges = append(edges, u.either(v, bdd.False, whole[n.on]))
		} else {
			edges = append(edges, u.either(n.variable, edges[n.off], edges[n.on]))
		}
	}
	u.scratch = edges
	return edges[u.root]
}

func (u *unions) weigh(e bdd.Edge) algebra.Float {
	if u.Err != nil {
		return algebra.Float{}
	}
	u.values = append(u.values, make([]value, 2*u.Len()-len(u.values))...)
	u.values[bdd.True], u.values[bdd.False] = value{plain: algebra.FloatOne, known: true}, value{known: true}
	total := u.valueOf(e)
	return total.plain.Add(total.scaled)
}

func (u *unions) valueOf(e bdd.Edge) value {
	if !u.values[e].known {
		low, high := u.Children(e)
		w, no, yes := u.weights[u.Level(e)], u.valueOf(low), u.valueOf(high)
		if w.isFactor {
			u.values[e] = value{no.plain, no.scaled.Add(w.yes.Mul(yes.plain)), true}
		} else {
			u.values[e] = value{w.no.Mul(no.plain).Add(w.yes.Mul(yes.plain)), w.no.Mul(no.scaled).Add(w.yes.Mul(yes.scaled)), true}
		}
	}
	return u.values[e]
}

// variables lists those of the modules that occur, in the order that expand gives them.
func (s *search) variables() (order []formula.Var) {
	var add func(m module)
	add = func(m module) {
		if m.parts == nil {
			order = append(order, m.variable)
		}
		for _, part := range m.parts {
			add(part)
		}
	}
	signs, _ := signsOf(s.formula)
	for _, v := range slices.DeleteFunc(slices.Clone(s.order), func(v formula.Var) bool { return signs[v] == 0 }) {
		add(s.modules[v])
	}
	return order
}

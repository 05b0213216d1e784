package contraction

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// tabulate returns a table for each cluster, for each other constraint and for each variable that has weights, and the values of their entries.
func tabulate[V any](p *reduce.Structure, a algebra.Algebra[V], options Options) (n network, values []V, err error) {
	n.variables, values = len(p.Variables), []V{zero: a.Zero(), one: a.Word(nil, nil)}
	uses := make([]int, n.variables)
	add := func(scope []Var, entries ...entry) {
		for _, v := range scope {
			uses[v]++
		}
		n.tables = append(n.tables, table{scope, entries})
	}
	clusters, taken := findClusters(p)
	if slices.ContainsFunc(clusters, func(k cluster) bool { return !k.suits(p) }) {
		return n, nil, errUnsuited
	}
	summed := make([]bool, n.variables)
	for i, k := range clusters {
		done := race.Cost(0)
		sums, err := sumInner(p, k, a, options.Memory/2, func(cost race.Cost) error {
			const patience, long = 4, 1e9 // a diagram's size cannot be foreseen
			done += cost
			return options.Meter(cost, done*(patience*(1+done/long)+float64(len(clusters)-1-i)))
		})
		if err != nil {
			return n, nil, err
		}
		entries := make([]entry, len(sums))
		for i, sum := range sums {
			if sum.satisfiable {
				entries[i], values = entry(len(values)), append(values, sum.value)
			}
		}
		add(k.boundary, entries...)
		for _, v := range k.inner {
			summed[v] = true
		}
	}
	for c, constraint := range p.Constraints {
		if taken[c] {
			continue
		}
		scope := p.Scopes.Of(int32(c))
		entries := make([]entry, 1<<len(scope))
		for i := range entries {
			if holds(p.Formula, constraint, func(v Var) bool { return i>>slices.Index(scope, v)&1 == 1 }) {
				entries[i] = one
			}
		}
		add(scope, entries...)
	}
	for v, variable := range p.Variables {
		if summed[v] {
			continue
		} else if len(variable.Literals) > 0 {
			words := reduce.Words(a, variable)
			add([]Var{Var(v)}, entry(len(values)+1), entry(len(values)))
			values = append(values, words[:]...)
		}
		for uses[v] < 2 {
			add([]Var{Var(v)}, one, one)
		}
	}
	return n, values, nil
}

func holds(f *formula.Formula, r formula.Ref, value func(Var) bool) bool {
	if r.IsLit() {
		return value(r.Lit().Var()) != r.Negated()
	}
	trues, all := 0, len(f.Operands(r))
	for _, operand := range f.Operands(r) {
		if holds(f, operand, value) {
			trues++
		}
	}
	least, most := 1, all
	switch f.Op(r) {
	case formula.And:
		least = all
	case formula.Xor:
		trues %= 2
	case formula.Between:
		least, most = f.Bounds(r)
	}
	return (least <= trues && trues <= most) != r.Negated()
}

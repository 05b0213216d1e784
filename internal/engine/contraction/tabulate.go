package contraction

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// tabulation builds a network, and the values of its entries.
type tabulation[V any] struct {
	network
	problem *reduce.Structure
	algebra algebra.Algebra[V]
	values  []V
}

// tabulate returns tables for the clusters, for the other constraints, and for the weights.
func tabulate[V any](p *reduce.Structure, a algebra.Algebra[V], options Options) (network, []V, error) {
	const mostVariables, mostConstraints = 1 << 12, 1 << 14 // a tree has a bit for each pair
	if len(p.Variables) > mostVariables || len(p.Constraints) > mostConstraints || p.Projected() {
		return network{}, nil, errUnsuited
	}
	t := tabulation[V]{network{variables: len(p.Variables)}, p, a, []V{zero: a.Zero(), one: a.Word(nil, nil)}}
	clusters, taken := findClusters(p)
	if slices.ContainsFunc(clusters, func(k cluster) bool { return !k.suits(p) }) {
		return network{}, nil, errUnsuited
	}
	summed := make([]bool, t.variables)
	for i, k := range clusters {
		if err := t.addCluster(k, len(clusters)-1-i, options); err != nil {
			return network{}, nil, err
		}
		for _, v := range k.inner {
			summed[v] = true
		}
	}
	t.addConstraints(taken)
	t.addVariables(summed)
	return t.network, t.values, nil
}

func (t *tabulation[V]) entryOf(value V) entry {
	t.values = append(t.values, value)
	return entry(len(t.values) - 1)
}

func (t *tabulation[V]) addCluster(k cluster, later int, options Options) error {
	const patience, long = 4, 1e9 // a diagram's size cannot be foreseen
	done := race.Cost(0)
	sums, err := sumInner(t.problem, k, t.algebra, options.Memory/2, func(cost race.Cost) error {
		done += cost
		return options.Meter(cost, done*(patience*(1+done/long)+float64(later)))
	})
	entries := make([]entry, len(sums))
	for i, sum := range sums {
		if sum.satisfiable {
			entries[i] = t.entryOf(sum.value)
		}
	}
	t.tables = append(t.tables, table{k.boundary, entries})
	return err
}

// addConstraints gives one truth table to all constraints over the same variables.
func (t *tabulation[V]) addConstraints(taken []bool) {
	var scopes lists.Table[Var]
	first := len(t.tables)
	for c, constraint := range t.problem.Constraints {
		if taken[c] {
			continue
		}
		scope := slices.Sorted(slices.Values(t.problem.Scopes.Of(int32(c))))
		key, added := scopes.Intern(scope...)
		if added {
			t.tables = append(t.tables, table{scope, slices.Repeat([]entry{one}, 1<<len(scope))})
		}
		entries := t.tables[first+int(key)].entries
		for i := range entries {
			if !holds(t.problem.Formula, constraint, func(v Var) bool { return i>>slices.Index(scope, v)&1 == 1 }) {
				entries[i] = zero
			}
		}
	}
}

// addVariables adds the weights, and puts each variable into two tables, so that a product sums it.
func (t *tabulation[V]) addVariables(summed []bool) {
	uses := t.uses()
	for v, variable := range t.problem.Variables {
		if summed[v] {
			continue
		} else if len(variable.Literals) > 0 {
			words := reduce.Words(t.algebra, variable)
			t.tables = append(t.tables, table{[]Var{Var(v)}, []entry{t.entryOf(words[1]), t.entryOf(words[0])}})
			uses[v]++
		}
		for ; uses[v] < 2; uses[v]++ {
			t.tables = append(t.tables, table{[]Var{Var(v)}, []entry{one, one}})
		}
	}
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

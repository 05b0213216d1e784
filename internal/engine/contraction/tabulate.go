package contraction

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// longestScope is the most variables of a constraint whose truth table is written out.
const longestScope = 10

// tabulate returns a table for each constraint and for each variable that has weights, and the values of their entries.
func tabulate[V any](p *reduce.Structure, a algebra.Algebra[V], options Options) (n network, values []V, err error) {
	n.variables, values = len(p.Variables), []V{zero: a.Zero(), one: a.Word(nil, nil)}
	uses := make([]int, n.variables)
	add := func(scope []Var, entries ...entry) {
		for _, v := range scope {
			uses[v]++
		}
		n.tables = append(n.tables, table{scope, entries})
	}
	for c, constraint := range p.Constraints {
		scope := p.Scopes.Of(int32(c))
		if len(scope) > longestScope {
			return n, nil, errUnsuited
		}
		entries := make([]entry, 1<<len(scope))
		for i := range entries {
			if holds(p.Formula, constraint, func(v Var) bool { return i>>slices.Index(scope, v)&1 == 1 }) {
				entries[i] = one
			}
		}
		add(scope, entries...)
	}
	for v, variable := range p.Variables {
		if len(variable.Literals) > 0 {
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
